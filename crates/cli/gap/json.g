# Just enough JSON for the answers of issai, so that no other package is needed.

ISSAI.Quoted := function(string)
  local escape;
  escape := function(c)
    if c in "\"\\" then return ['\\', c];
    elif IntChar(c) < 32 then return " ";
    else return [c]; fi;
  end;
  return Concatenation("\"", Concatenation(List(string, escape)), "\"");
end;

# Records, lists, strings and cyclotomics. A number that JSON cannot hold exactly becomes a string.
ISSAI.ToJson := function(x)
  local join;
  join := parts -> JoinStringsWithSeparator(parts, ",");
  if IsInt(x) and AbsInt(x) < 2^53 then return String(x);
  elif IsCyc(x) then return ISSAI.Quoted(String(x));
  elif IsStringRep(x) or (IsString(x) and not IsEmpty(x)) then return ISSAI.Quoted(x);
  elif IsRecord(x) then
    return Concatenation("{", join(List(Set(RecNames(x)),
      key -> Concatenation(ISSAI.Quoted(key), ":", ISSAI.ToJson(x.(key))))), "}");
  else return Concatenation("[", join(List(x, ISSAI.ToJson)), "]"); fi;
end;

# Reads JSON without blanks, as issai prints it. null becomes fail.
ISSAI.FromJson := function(text)
  local at, string, items, value;
  at := 1;
  string := function()
    local result;
    result := "";
    at := at + 1;
    while text[at] <> '"' do
      if text[at] = '\\' then at := at + 1; fi;
      Add(result, text[at]);
      at := at + 1;
    od;
    at := at + 1;
    return result;
  end;
  items := function(close, item)
    at := at + 1;
    while text[at] <> close do
      item();
      if text[at] = ',' then at := at + 1; fi;
    od;
    at := at + 1;
  end;
  value := function()
    local result, start, word;
    if text[at] = '"' then
      return string();
    elif text[at] = '[' then
      result := [];
      items(']', function() Add(result, value()); end);
    elif text[at] = '{' then
      result := rec();
      items('}', function()
        local key;
        key := string();
        at := at + 1;
        result.(key) := value();
      end);
    else
      start := at;
      while not text[at] in ",]}" do at := at + 1; od;
      word := text{[start .. at - 1]};
      if word in ["true", "false"] then result := word = "true"; else result := Int(word); fi;
    fi;
    return result;
  end;
  return value();
end;
