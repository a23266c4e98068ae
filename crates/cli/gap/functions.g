# The functions of the package. Each takes GAP's own objects and returns GAP's own values.

# The possible class fusions, as PossibleClassFusions gives them, but with all structure constants tested.
BindGlobal("IssaiPossibleClassFusions",
  {subtable, table} -> Set(ISSAI.Answer(["table", "fusions", subtable, table]).maps));

# The possible p-th power maps, as PossiblePowerMaps gives them.
BindGlobal("IssaiPossiblePowerMaps", {table, p} -> Set(ISSAI.Answer(["table", "power-maps", table, p]).maps));

# The simple components of the group algebra over a field, by default the rationals.
BindGlobal("IssaiWedderburnDecomposition", function(group, field...)
  local answer;
  answer := ISSAI.Answer(["schur", "group", group, "--field", ISSAI.FieldName(Concatenation(field, [Rationals])[1])]);
  return List(answer.components, function(component)
    local result;
    result := rec(Degree := component.degree, MatrixSize := component.matrix_size,
      Center := ISSAI.Field(component.center), SchurIndex := component.schur_index,
      LocalIndices := ISSAI.LocalIndices(component.local_indices));
    if IsBound(component.algebra) then
      result.Algebra := EvalString(component.algebra);
    else
      result.Algebra := [result.MatrixSize, result.Center];
    fi;
    return result;
  end);
end);

# The local indices of a cyclotomic algebra in Wedderga's list form, or of the quaternion algebra (a, b) over a field.
BindGlobal("IssaiLocalIndices", function(algebra, entries...)
  local words, parts;
  if IsField(algebra) then
    words := Concatenation(["schur", "quaternion", "--field", ISSAI.FieldName(algebra), "--"], List(entries, String));
  else
    parts := Concatenation([String(algebra[1]), ISSAI.FieldName(algebra[2])], List(algebra{[3 .. Length(algebra)]}, String));
    words := ["schur", "algebra", Concatenation("[", JoinStringsWithSeparator(parts, ","), "]")];
  fi;
  return ISSAI.LocalIndices(ISSAI.Answer(words).local_indices);
end);

# The composition factors of a MeatAxe module with their multiplicities, as MTX.CollectedFactors gives them.
BindGlobal("IssaiCompositionFactors", module -> ISSAI.Call(["module", "chop", module, "-o", "factor"],
  {answer, folder} -> List(answer.factors, function(factor)
    local read;
    read := i -> ISSAI.ReadMatrix(Filename(folder, Concatenation("factor.", factor.name, ".", String(i))),
      module.field, factor.dimension);
    return [GModuleByMats(List([1 .. Length(module.generators)], read), module.field), factor.multiplicity];
  end)));

# The fusions of a scheme, as partitions of its relations 0, 1, .... The scheme is a relation matrix,
# a permutation group, or a name such as "as28no176".
BindGlobal("IssaiSchemeFusions", scheme -> Set(ISSAI.Answer(["scheme", "fusions", scheme]).fusions));

# Writes a group, a character table, a MeatAxe module or a relation matrix to a file that issai reads.
BindGlobal("IssaiExport", function(object, file)
  if FileString(file, ISSAI.Text(object)) = fail then ErrorNoReturn("cannot write ", file); fi;
end);
