//! Reading files, and taking a graph from another.

use std::fs;
use std::path::Path;

use portwright_formats::{Document, Format};
use tempfile::tempdir;

use crate::{EVERY_FORM, VERSION_1, converted, document, start_graph};

fn refusal(name: &str, bytes: &[u8]) -> String {
    Document::from_bytes(name, bytes.to_vec()).unwrap_err().to_string()
}

#[test]
fn extensions_name_formats_in_any_case() {
    let format = |path| Format::from_path(Path::new(path));
    let known = ["a.pw", "a.b.RON", "x/a.Json", "a.dot", "a.GV"].map(|path| format(path).unwrap());
    assert_eq!(known, [Format::Pw, Format::Ron, Format::Json, Format::Dot, Format::Dot]);
    assert!(format("pw").is_err());
    assert_eq!(
        format("a.gif").unwrap_err().to_string(),
        "cannot tell the format of a.gif from its name; end it in one of .pw, .ron, .nodelink.json, .links.json, .json, .dot, .gv, .graphml, .csv, .tsv, .edges, .edgelist, .svg, .png, .tex, .tikz"
    );
}

#[test]
fn text_decides_when_the_name_does_not() {
    let expected = document("a.pw", EVERY_FORM).model;
    let commented = format!("// saved\n/* twice */ #![enable(implicit_some)]\n{VERSION_1}");
    let nameless = VERSION_1.strip_prefix("Model").unwrap();
    for text in [EVERY_FORM, VERSION_1, &commented, nameless] {
        assert_eq!(document("<stdin>", text).model, expected);
        assert_eq!(document("a.txt", text).model, expected);
    }
    assert!(document("<stdin>", "").model.declarations.is_empty());
}

#[test]
fn ron_may_be_in_utf16_with_windows_line_ends() {
    let text = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    let bytes = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Document::from_bytes("a", bytes).unwrap().0.model, document("a.pw", EVERY_FORM).model);
}

#[test]
fn what_cannot_be_read_is_named_with_the_cause() {
    let folder = tempdir().unwrap();
    let unread = |path: &Path| Document::read(path).unwrap_err().to_string();
    assert!(unread(&folder.path().join("a.pw")).ends_with("a.pw: there is no such file"));
    #[cfg(unix)]
    assert!(unread(folder.path()).ends_with(": it is a folder"));
    assert_eq!(
        refusal("a.pw", b"\x7fELF\0\0\x01\x02\x03"),
        "error: cannot read a.pw: this is a binary file, not text"
    );
    assert!(refusal("a.svg", b"<svg/>").contains("a.svg: Portwright writes SVG, but does not read it"));
    assert_eq!(refusal("a.json", b" \n"), "error: cannot read a.json: it is empty");
}

#[test]
fn imports_are_found_beside_the_file_and_inlined() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("main.pw");
    fs::write(folder.path().join("types.pw"), "/// A type.\nnode T").unwrap();
    fs::write(&path, "import \"types.pw\"\ngraph g { x: T }").unwrap();
    let (read, _) = Document::read(&path).unwrap();
    assert_eq!(converted(&read, Format::Pw), "/// A type.\nnode T\n\ngraph g {\n  x: T\n}\n");
    // The name of bytes says nothing of where they are.
    assert!(refusal(path.to_str().unwrap(), b"import \"types.pw\"").contains("no such file"));
    assert!(refusal("-", b"import \"tests/formats/fixtures/version_1.ron\"").contains("version_1.ron:1:1"));
}

#[test]
fn a_picture_needs_one_start_graph() {
    let drawn =
        |text| document("a.pw", text).write(&mut Vec::new(), Format::Dot).map_err(|error| error.to_string());
    assert_eq!(drawn("graph a {}"), Ok(()));
    assert_eq!(drawn("graph a {} graph main {}"), Ok(()));
    assert!(drawn("node T").unwrap_err().contains("a.pw has no graph"));
    assert!(drawn("graph a {} graph b {}").unwrap_err().contains("they include `a`, `b`"));
    assert!(drawn("graph a { x: T }").unwrap_err().contains("a.pw:1:14"));
}

const MODEL: &str = "node T(p, q) {a: 1, b: 2}\ngraph main { old: T }\nstrategy main = Id";

fn with_graph(name: &str, text: &str) -> Result<Document, String> {
    let mut model = document("model.pw", MODEL);
    match model.replace_graph_from_bytes(name, text.into(), &Default::default()) {
        Ok(_) => Ok(model),
        Err(error) => {
            assert_eq!(model.model, document("model.pw", MODEL).model);
            Err(error.to_string())
        }
    }
}

#[test]
fn another_files_graph_uses_the_models_types_and_adds_its_own() {
    let other =
        "node T(q, p) {b: 2, a: 1}\nnode U\ngraph spare {}\ngraph main { x: T; y: U }\nstrategy main = Fail";
    let expected = "node T(p, q) {a: 1, b: 2}\nstrategy main = Id\nnode U\ngraph main { x: T; y: U }";
    let in_ron = converted(&document("g.pw", other), Format::Ron);
    for merged in [with_graph("g.pw", other), with_graph("g.ron", &in_ron)] {
        assert_eq!(merged.unwrap().model, document("a.pw", expected).model);
    }
    assert_eq!(start_graph(&with_graph("g.pw", "graph main { x: T; y: T }").unwrap()).node_count(), 2);
}

#[test]
fn the_other_graph_keeps_its_name_and_its_places() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("g.pw");
    fs::write(&path, "graph ring {\n  x: V\n}").unwrap();
    let mut model = document("model.pw", MODEL);
    assert_eq!(model.replace_graph(&path, &Default::default()).unwrap().0, "ring");
    assert!(model.compile().unwrap_err().to_string().contains("g.pw:2:6"));
    assert!(with_graph("g.pw", "node U").unwrap_err().contains("g.pw has no graph"));
}

#[test]
fn a_type_may_leave_its_defaults_to_the_model() {
    assert!(with_graph("g.pw", "node T(q, p) {b: 2}\ngraph main {}").is_ok());
}

#[test]
fn a_conflicting_type_shows_both_declarations() {
    for theirs in
        ["node T(p) {a: 1, b: 2}", "node T(p, q) {a: 1.0, b: 2}", "node T(p {c: 0}, q) {a: 1, b: 2}"]
    {
        let error = with_graph("g.pw", &format!("{theirs}\ngraph main {{}}")).unwrap_err();
        for part in ["g.pw:1:6", theirs, "model.pw:1:6", "node T(p, q) {a: 1, b: 2}"] {
            assert!(error.contains(part), "{error}");
        }
    }
}
