use character_table::{CharacterTable, Error, TableBuilder};
use cyclotomic::Cyclotomic;

use crate::table;

fn with_rows(table: &CharacterTable, rows: Vec<Vec<Cyclotomic>>) -> Result<CharacterTable, Error> {
    TableBuilder::new(table.centralizer_orders().to_vec(), rows)
        .characteristic(table.characteristic())
        .element_orders(table.element_orders().to_vec())
        .build()
}

/// The first changes are far below what doubles can see in those columns.
#[test]
fn one_wrong_unit_in_the_monster_is_found() {
    let monster = table("M");
    for (character, class) in [(193, 0), (100, 1), (1, 0), (150, 2), (7, 50)] {
        let mut rows = monster.irreducibles().to_vec();
        rows[character][class] = (&rows[character][class] + Cyclotomic::ONE).unwrap();
        assert!(matches!(with_rows(&monster, rows), Err(Error::NotOrthogonal { .. })));
    }
}

#[test]
fn brauer_characters_must_be_independent() {
    let brauer = table("A5mod2");
    let mut rows = brauer.irreducibles().to_vec();
    rows[3] = rows[1].iter().zip(&rows[2]).map(|(a, b)| (a + b).unwrap()).collect();
    assert!(with_rows(&brauer, rows).unwrap_err().to_string().contains("dependent"));
}

#[test]
fn each_fault_is_named() {
    let json = table("A5").to_json();
    for (good, bad, message) in [
        ("[1,2,3,5,5]", "[1,2,3,5,3]", "class 5: the element order 3 does not divide"),
        ("[1,2,3,5,5]", "[2,1,3,5,5]", "the identity must be the first class"),
        ("[1,1,3,5,4]", "[1,2,3,5,4]", "class 2: the power map for 2"),
        ("[1,1,3,5,4]", "[1,1,3,5,6]", "names class 6"),
        ("\"3\":[", "\"2\":[", "given twice"),
        (
            "[4,0,1,-1,-1]",
            "[4,0,1,-1,\"1/2\"]",
            "character 4 at class 5 is not an algebraic integer",
        ),
        ("[4,0,1,-1,-1]", "[4,0,1,-1,\"E(3)\"]", "conductor 3"),
        ("[4,0,1,-1,-1]", "[4,0,1,-1,1]", "Galois conjugate"),
        ("[4,0,1,-1,-1]", "[-4,0,-1,1,1]", "degree"),
        ("[4,0,1,-1,-1]", "[4,0,1,-1]", "row 4 of the irreducibles has 4 entries"),
        ("table/1", "table/2", "format"),
    ] {
        assert!(json.contains(good));
        let error = json.replace(good, bad).parse::<CharacterTable>().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
