//! Reading edge lists and node tables.

use portwright_formats::ReadOptions;

use super::{read, read_with, refuses};

const CLEAN: &str = "source,target,weight\nAda,Zoë,1.5\nZoë,Dan Li,-2\n";
const READ: &str =
    "Ada: Node; Zoë: Node; `Dan Li`: Node; Ada.p -- Zoë.p {weight: 1.5}; Zoë.p -- `Dan Li`.p {weight: -2}";

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    assert_eq!(read("e.csv", utf16(&format!("\u{feff}{}", CLEAN.replace(',', "\t")))), READ);
    assert_eq!(read("e.csv", CLEAN.chars().map(|letter| letter as u8).collect::<Vec<_>>()), READ);
    for text in [
        CLEAN,
        &format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        &CLEAN.replace(',', " , "),
        &CLEAN.replace(',', "|"),
        &CLEAN.replace('\n', ",\n,,,\n  \n"),
        &CLEAN.replace(',', ";").replace('.', ","),
        &format!("sep=:\n{}", CLEAN.replace(',', ":")),
        &format!("#export\n# by hand, today, here\n% more\n{CLEAN}#end\nsource,target,weight"),
        ",weight,TO,From\n0,\"1.5\", \"Zoë\",Ada\n1,-2,Dan Li,Zoë",
        "Ada,Zoë,1.5\nZoë,Dan Li,-2",
        "Ada;Zoë;1,5\nZoë;Dan Li;-2",
        "Ada\tZoë\t1.5\nZoë\tDan Li\t-2",
        "Ada   Zoë\t1.5 # close\n  Zoë \"Dan Li\" -2 ",
        "Ada Zoë {'weight': np.float64(1.5)}\nZoë \"Dan Li\" {'weight': -2, 'no': None}",
    ] {
        assert_eq!(read("e.csv", text), READ, "{text}");
        assert_eq!(read("e.edges", text), READ, "{text}");
    }
}

#[test]
fn a_column_has_one_type() {
    let column = |heading: &str, cells: [&str; 3]| {
        let rows = cells.map(|cell| format!("a;b;{cell}\n")).concat();
        let read = read("e.csv", format!("source;target;{heading}\n{rows}"));
        read.replace("a: Node; b: Node; ", "").replace("a.p -- b.p", "").replace(" {x: ", "").replace('}', "")
    };
    assert_eq!(column("x", ["false", "TRUE", "True"]), "false; true; true");
    assert_eq!(column("x", ["01234", "12345", "23456"]), r#""01234"; "12345"; "23456""#);
    assert_eq!(column("x", ["1984", "Emma", "Ulysses"]).matches('"').count(), 6);
    assert_eq!(column("x:string", ["1", "2,5", "'=1"]), r#""1"; "2,5"; "=1""#);
    assert!(column("x", ["NA", "1", "2"]).starts_with("; 1; 2 ! `x` is left unset"));
    assert!(column("x", ["1.200", "3.400", "5"]).contains("not points between thousands"));
}

#[test]
fn direction_comes_from_a_column_or_a_comment() {
    for text in
        ["source,target,directed\na,b,true", "Source,Target,Type\na,b,Directed", "# Directed graph: x\na\tb"]
    {
        assert_eq!(read("e.txt", text), "a: Node; b: Node; a.p -> b.p");
    }
    assert_eq!(
        read("e.csv", "source,target,Source Port,targetport\na,b,1,x"),
        "a: Node; b: Node; a.`1` -- b.x"
    );
}

#[test]
fn what_could_be_misread_is_refused() {
    refuses(
        "e.csv",
        &[
            ("person,friend\nAda,Ben", 1, "may be a header or an edge"),
            ("Contacts\n\nsource,target\na,b", 1, "above the header"),
            ("source,target,w\na,b,1,5", 2, "the header has 3 cells, but this row has 4"),
            ("source,target,w\na,b,1\nTotal,,1", 3, "has no target"),
            ("source,target,w\na,b,\"1,200\"", 2, "decimal comma or stand between thousands"),
            ("source;target;w\na;b;1.234,5", 2, "not a plain number"),
            ("source,target,w\na,b,1.5\nb,c,05", 3, "not a plain number"),
            ("source,target,w\na,b,−1", 2, "not a plain number"),
            ("source,target,w\na,b,1\nb,c,about 2", 3, "head the column `w:string`"),
            ("source,target\n\"a,b\nc,d", 2, "never closed"),
            ("source,target\n\"a\"x,b", 2, "after its closing quote"),
            ("source,target,w,w\na,b,1,2", 1, "two columns `w`"),
            ("target,name,w\na,b,1", 1, "none for the other end"),
            (",a,b\na,0,1\nb,1,0", 1, "a matrix"),
            ("a\nb", 1, "two cells"),
        ],
    );
    refuses(
        "e.edges",
        &[
            ("a b 1,5\nb c 2,5", 1, "by `,` or by spaces"),
            ("a b\nb c d", 2, "the first row has 2 cells"),
            ("%%MatrixMarket matrix\n3 3 1\n1 2 1", 1, "Matrix Market"),
        ],
    );
}

#[test]
fn a_guess_comes_with_a_warning() {
    for (text, warning) in [
        ("u,v\n1,2", "taken for a header"),
        ("source\ttarget\tw\tn\na\tb\t1,5\t2.019", "not points between thousands"),
        ("1,2,3,5", "there is no header"),
        ("source,target\n#rust,b", "as data and not as a comment"),
        ("1,2\n2.0,3", "without `.0`"),
        ("source,target\nZoë,Zoe\u{308}", "accents"),
    ] {
        assert!(read("e.csv", text).contains(warning), "{text}");
    }
}

#[test]
fn options_settle_what_the_text_does_not() {
    let with = |text: &str, options| read_with("e.csv", text, &options).unwrap();
    let (none, expected) = (ReadOptions::default, "a: Node; b: Node; a.p -- b.p");
    assert_eq!(with("person,friend\na,b", ReadOptions { header: Some(true), ..none() }), expected);
    assert_eq!(with("a/b", ReadOptions { header: Some(false), separator: Some(b'/'), ..none() }), expected);
    assert_eq!(
        with("y,x\nb,a", ReadOptions { ends: Some(["x", "y"].map(String::from)), ..none() }),
        expected
    );
    assert!(read_with("g.dot", "graph {}", &ReadOptions { header: Some(true), ..none() }).is_err());
    assert!(read_with("g.pw", "graph g {}", &ReadOptions { directed: Some(true), ..none() }).is_err());
}

#[test]
fn a_node_table_gives_attributes_and_lone_nodes() {
    let folder = tempfile::tempdir().unwrap();
    let with = |table: &str| {
        let path = folder.path().join("n.csv");
        std::fs::write(&path, table).unwrap();
        read_with(
            "e.csv",
            "source,target\na,b",
            &ReadOptions { node_table: Some(path), ..Default::default() },
        )
    };
    assert_eq!(
        with("age;Id\n3;b\n;a\n4;c").unwrap(),
        "b: Node {age: 3}; a: Node; c: Node {age: 4}; a.p -- b.p"
    );
    assert!(with("person\na").unwrap().ends_with("! `b` is not in the node table"));
    assert!(with("id,n\na,1\nb,2\nTotal,3").unwrap().ends_with("it may be a row of totals"));
    assert!(with("a,ill\nb,well").unwrap_err().contains("starts with a header"));
    assert!(with("id\na\na").unwrap_err().contains("n.csv:3:1"));
}
