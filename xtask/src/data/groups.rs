//! Generators of the groups that are built in one by one, from an installed GAP.

use anyhow::Result;

use super::Data;

const CREDIT: &str = "\
# Made by `cargo xtask data groups`. The generators are those of GAP's library of primitive groups
# (C. Roney-Dougal and others) and, for the covers, of perfect groups (D. Holt, W. Plesken, A. Hulpke).
";

/// A simple group is known by its degree and order, and a double cover by its order.
const SCRIPT: &str = r#"
Simple := {degree, order} -> OnePrimitiveGroup(NrMovedPoints, degree, Size, order, IsSimple, true);;
Show := function(name, group)
  local small;
  small := Image(SmallerDegreePermutationRepresentation(group));
  if NrMovedPoints(small) < NrMovedPoints(group) then group := small; fi;
  if Length(GeneratorsOfGroup(group)) > 2 then group := Group(SmallGeneratingSet(group)); fi;
  Print(name, " := ", ReplacedString(String(GeneratorsOfGroup(group)), " ", ""), "\n");
end;;
for entry in [["M11", 11, 7920], ["M12", 12, 95040], ["M22", 22, 443520], ["M23", 23, 10200960],
  ["M24", 24, 244823040], ["J1", 266, 175560], ["J2", 100, 604800], ["HS", 100, 44352000],
  ["McL", 275, 898128000], ["Co3", 276, 495766656000], ["Sz(8)", 65, 29120], ["U3(3)", 28, 6048],
  ["U3(4)", 65, 62400], ["U3(5)", 50, 126000], ["U4(2)", 27, 25920], ["S6(2)", 28, 1451520]] do
  Show(entry[1], Simple(entry[2], entry[3]));
od;
for entry in [["2.A7", 5040], ["2.M12", 190080], ["2.A9", 362880], ["2.J2", 1209600]] do
  covers := List([1 .. NrPerfectGroups(entry[2])], i -> PerfectGroup(IsPermGroup, entry[2], i));
  Show(entry[1], First(covers, group -> IsQuasisimpleGroup(group) and Size(Centre(group)) = 2));
od;
"#;

pub fn make(data: &mut Data) -> Result<()> {
    let lines = crate::peers::gap(&format!("LoadPackage(\"primgrp\");;{SCRIPT}"), &[])?;
    data.write("crates/perm-group/data/groups.txt", format!("{CREDIT}{lines}").as_bytes())
}

const SMALL_CREDIT: &str = "\
# Made by `cargo xtask data small-groups`, from GAP's SmallGrp (H. U. Besche, B. Eick, E. O'Brien).
";

const SMALL_SCRIPT: &str = r#"
LoadPackage("smallgrp");;
for id in Concatenation(List([15 .. 18], i -> [48, i]), [[144, 16], [160, 208], [240, 19], [240, 132],
  [288, 69], [432, 37], [480, 250], [480, 600], [672, 622]], List([1 .. NrSmallGroups(819)], i -> [819, i])) do
  group := Image(IsomorphismPermGroup(SmallGroup(id)));
  group := Image(SmallerDegreePermutationRepresentation(group));
  Print(id[1], ",", id[2], " := ", ReplacedString(String(SmallGeneratingSet(group)), " ", ""), "\n");
od;
"#;

pub fn small(data: &mut Data) -> Result<()> {
    let lines = crate::peers::gap(SMALL_SCRIPT, &[])?;
    data.write("data/small-groups.txt", format!("{SMALL_CREDIT}{lines}").as_bytes())
}
