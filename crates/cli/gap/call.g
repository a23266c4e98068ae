# From GAP's objects to files, and the call of the command.

ISSAI.GroupText := function(group)
  # For a matrix group GAP may return a map on the whole general linear group, so the group is named again.
  if not IsPermGroup(group) then group := Image(IsomorphismPermGroup(group), group); fi;
  return Concatenation("Group(", String(GeneratorsOfGroup(group)), ")\n");
end;

ISSAI.TableRecord := function(table)
  local result, primes, map, p;
  result := rec(format := "character-table/1", identifier := Identifier(table), order := Size(table),
    centralizer_orders := SizesCentralizers(table), element_orders := OrdersClassRepresentatives(table),
    irreducibles := List(Irr(table), ValuesOfClassFunction), power_maps := rec());
  primes := PrimeDivisors(Size(table));
  if IsBrauerTable(table) then
    result.characteristic := UnderlyingCharacteristic(table);
    result.ordinary := ISSAI.TableRecord(OrdinaryCharacterTable(table));
  fi;
  # A map that is not stored is asked for only where a group answers; otherwise GAP would search for it.
  for p in primes do
    if IsBound(ComputedPowerMaps(table)[p]) or HasUnderlyingGroup(table) then
      map := PowerMap(table, p);
      if ForAll(map, IsInt) then result.power_maps.(p) := map; fi;
    fi;
  od;
  return result;
end;

# The elements of GF(q) in the order of their numbers in MeatAxe files.
ISSAI.Elements := function(field)
  local p, elements, i;
  p := Characteristic(field);
  elements := [Zero(field)];
  for i in [0 .. DegreeOverPrimeField(field) - 1] do
    elements := Concatenation(List([0 .. p - 1], digit -> elements + digit * Z(Size(field))^i));
  od;
  return elements;
end;

ISSAI.ModuleText := function(module)
  local sorted, numbers, lines, matrix, row;
  sorted := ISSAI.Elements(module.field);
  numbers := [0 .. Length(sorted) - 1];
  SortParallel(sorted, numbers);
  lines := [];
  for matrix in module.generators do
    Add(lines, Concatenation("matrix field=", String(Size(module.field)),
      " rows=", String(module.dimension), " cols=", String(module.dimension)));
    for row in matrix do
      Add(lines, JoinStringsWithSeparator(List(row, x -> String(numbers[PositionSorted(sorted, x)])), " "));
    od;
  od;
  return JoinStringsWithSeparator(lines, "\n");
end;

# A matrix that issai wrote as text.
ISSAI.ReadMatrix := function(file, field, n)
  local body, entries, elements;
  body := StringFile(file);
  body := body{[Position(body, '\n') + 1 .. Length(body)]};
  if Size(field) < 10 then
    entries := List(Filtered(body, IsDigitChar), c -> IntChar(c) - IntChar('0'));
  else
    entries := List(SplitString(body, "", " \n"), Int);
  fi;
  elements := ISSAI.Elements(field);
  return ImmutableMatrix(field, List([0 .. n - 1], i -> elements{entries{[i * n + 1 .. i * n + n]} + 1}));
end;

ISSAI.Text := function(object)
  if IsGroup(object) then return ISSAI.GroupText(object);
  elif IsCharacterTable(object) then return ISSAI.ToJson(ISSAI.TableRecord(object));
  elif IsRecord(object) and IsBound(object.isMTXModule) then return ISSAI.ModuleText(object);
  elif IsList(object) and ForAll(object, row -> IsList(row) and ForAll(row, IsInt)) then return String(object);
  fi;
  ErrorNoReturn("issai takes a group, a character table, a MeatAxe module or an integer matrix");
end;

# Runs the command in a fresh folder. A string or an integer is an argument as it is; any other object
# is written to a file. `collect` gets the answer and the folder, and its value is returned.
ISSAI.Call := function(arguments, collect)
  local folder, words, x, output, status, result, file;
  if not IsExecutableFile(ISSAI.program) = true then
    ErrorNoReturn("there is no program ", ISSAI.program, "; run `issai gap install` again");
  fi;
  folder := DirectoryTemporary();
  words := ["--json"];
  for x in arguments do
    if IsString(x) or IsInt(x) then
      Add(words, String(x));
    else
      Add(words, Concatenation("input", String(Length(words))));
      FileString(Filename(folder, Last(words)), ISSAI.Text(x));
    fi;
  od;
  output := "";
  status := Process(folder, ISSAI.program, InputTextNone(), OutputTextString(output, true), words);
  if status = 0 then result := collect(ISSAI.FromJson(output), folder); fi;
  for file in Difference(DirectoryContents(folder), [".", ".."]) do RemoveFile(Filename(folder, file)); od;
  if status <> 0 then ErrorNoReturn("issai gave no answer; its message is above"); fi;
  return result;
end;

ISSAI.Answer := arguments -> ISSAI.Call(arguments, {answer, folder} -> answer);

ISSAI.FieldName := function(field)
  if IsFinite(field) then return Concatenation("GF(", String(Size(field)), ")"); fi;
  return Concatenation("NF(", String(Conductor(field)), ",", String(GaloisStabilizer(field)), ")");
end;

ISSAI.Field := function(center)
  if IsBound(center.order) then return GF(Int(center.order));
  elif center.conductor = 1 then return Rationals;
  else return NF(center.conductor, center.stabilizer); fi;
end;

ISSAI.LocalIndices := pairs -> List(pairs, function(pair)
  if pair[1] = "infinity" then return [infinity, pair[2]]; else return [Int(pair[1]), pair[2]]; fi;
end);
