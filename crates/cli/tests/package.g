# Holds each function of the package against GAP's own, and prints "passed" if all agree.
LoadPackage("issai");;
LoadPackage("ctbllib");;
check := function(name, holds) if not holds then Error(name); fi; end;;

sub := CharacterTable("U3(3)");; table := CharacterTable("J4");;
check("fusions", IssaiPossibleClassFusions(sub, table) = Set(PossibleClassFusions(sub, table)));
sub := CharacterTable("A5") mod 2;; table := CharacterTable("J1") mod 2;;
check("Brauer fusions", IssaiPossibleClassFusions(sub, table) = Set(PossibleClassFusions(sub, table)));
table := CharacterTable("3.McL");;
check("power maps", IssaiPossiblePowerMaps(table, 3) = Set(PossiblePowerMaps(table, 3)));
table := CharacterTable(SymmetricGroup(4));;
check("the table of a group", PowerMap(table, 2) in IssaiPossiblePowerMaps(table, 2));

# The last row of Herman's table, from a group that is given by no permutations.
component := Last(IssaiWedderburnDecomposition(SmallGroup(48, 18)));;
check("components", [component.Degree, component.Center, component.LocalIndices] = [4, Rationals, [[3, 2], [infinity, 2]]]);
check("algebras", IssaiLocalIndices(component.Algebra) = component.LocalIndices);
check("quaternions", IssaiLocalIndices(CF(7), -1, -1) = [[2, 2]]);
check("number fields", List(IssaiWedderburnDecomposition(CyclicGroup(5), NF(5, [1, 4])), c -> c.Center)
  = [NF(5, [1, 4]), CF(5), CF(5)]);
check("finite fields", List(IssaiWedderburnDecomposition(CyclicGroup(7), GF(2)), c -> Size(c.Center)) = [2, 8, 8]);

ours := [];;
for field in [GF(2), GF(9), GF(16)] do
  module := PermutationGModule(PSL(2, 7), field);;
  module := TensorProductGModule(module, module);;
  ours := IssaiCompositionFactors(module);; theirs := MTX.CollectedFactors(module);;
  check("factors", Length(ours) = Length(theirs) and ForAll(theirs, pair -> ForAny(ours,
    own -> own[2] = pair[2] and MTX.IsIrreducible(own[1]) and MTX.IsEquivalent(pair[1], own[1]))));
od;

check("a matrix", IssaiSchemeFusions([[0, 1, 2], [2, 0, 1], [1, 2, 0]]) = [[[0], [1], [2]], [[0], [1, 2]]]);
check("a group", Length(IssaiSchemeFusions(Group((1, 2, 3, 4, 5, 6, 7)))) = Length(DivisorsInt(6)));
check("a name", Length(IssaiSchemeFusions("as28no176")) = 50);

file := Filename(DirectoryTemporary(), "group");;
IssaiExport(SL(2, 3), file);
check("export", ISSAI.Answer(["table", "compute", file]).degrees = SortedList(List(Irr(SL(2, 3)), chi -> chi[1])));
Print("passed\n");
