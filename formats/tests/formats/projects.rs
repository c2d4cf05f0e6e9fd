//! Projects, and files as the window opens them.

use std::fs;

use portwright_formats::{Document, Editable, Project, Storage};
use portwright_rules::Interrupt;

const VERSION_1: &str = include_str!("fixtures/project_1.ron");

fn open(name: &str, text: &str) -> Result<Editable, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    let read = Editable::read(&folder.path().join(name), &Interrupt::default());
    read.map(Option::unwrap).map_err(|error| error.to_string())
}

fn written(project: &Project) -> String {
    let mut out = Vec::new();
    project.write(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn version_1_is_read_and_written_again() {
    let Editable { source, storage, positions, trace } = open("a.ron", VERSION_1).unwrap();
    assert_eq!((storage, positions.graphs["main"]["x"]), (Some(Storage::Project), [0.0, -12.5]));
    assert!(trace.is_none());
    assert_eq!(written(&Project { source, positions, trace: None }), VERSION_1);
    let (document, _) = Document::from_bytes("a.ron", VERSION_1.into()).unwrap();
    assert_eq!(document.compile().unwrap().0.graphs["main"].node_count(), 2);
}

#[test]
fn any_text_survives() {
    for source in ["", "\"", "\"#", "r#\"\"## \\ /* ∅", "// a\n\n", " \"###\"#"] {
        let project = Project { source: source.to_owned(), ..Project::default() };
        assert_eq!(open("a.ron", &written(&project)).unwrap().source, source);
    }
}

#[test]
fn errors_name_the_line_of_the_project_file() {
    let error = |old: &str, new: &str| {
        let read = Document::from_bytes("a.ron", VERSION_1.replace(old, new).into());
        read.and_then(|(document, _)| document.compile()).unwrap_err().to_string()
    };
    for (old, new, place, cause) in [
        ("y: A", "y: B", "a.ron:6:23", "no node type `B`"),
        ("version: 1", "version: 2", "a.ron:2:12", "use a newer Portwright"),
        ("left_sides", "left", "a.ron:15:5", "no field `left`"),
        ("-12.5", "NaN", "a.ron:9:3", "the position of `x`"),
        ("  positions", "  trace: Some(\"Trace(\"),\n  positions", "a.ron:9", "ends too soon"),
    ] {
        let error = error(old, new);
        assert!(error.contains(place) && error.contains(cause), "{error}");
    }
}

#[test]
fn a_damaged_derivation_does_not_lock_the_model_away() {
    let opened =
        open("a.ron", &VERSION_1.replace("  positions", "  trace: Some(\"Trace(\"),\n  positions")).unwrap();
    assert!(opened.source.contains("Two nodes") && opened.trace.unwrap().is_err());
}

#[test]
fn source_opens_despite_errors_and_other_formats_become_source() {
    let broken = open("a.pw", "node (\r\n").unwrap();
    assert_eq!((broken.source.as_str(), broken.storage), ("node (\n", Some(Storage::Source("\r\n"))));
    let converted = open("a.ron", "Model(version: 1, declarations: [Node(name: \"A\")])").unwrap();
    assert_eq!((converted.source.as_str(), converted.storage), ("node A\n", None));
    assert!(open("a.pw", "\0\0\0\0\0\0").unwrap_err().contains("binary"));
}
