//! Models in several files.

use std::fs;

use portwright_strategy::source::{FileImporter, MAX_FILE_BYTES, MAX_IMPORT_DEPTH, NoImports, Sources, load};
use portwright_strategy::syntax::Model;
use tempfile::TempDir;

use crate::{model, source, summaries};

fn folder(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    folder
}

/// Loads `a.pw`, and gives each error with its place, leaving the folder out of paths.
fn loaded(folder: &TempDir) -> (Model, Vec<String>) {
    let root = folder.path().join("a.pw");
    let mut sources = Sources::new();
    let file = sources.add(root.display().to_string(), fs::read_to_string(&root).unwrap());
    let (model, errors) = load(&mut sources, file, &mut FileImporter);
    let prefix = folder.path().join("").display().to_string();
    let said =
        errors.iter().map(|error| format!("{} {}", sources.locate(error.span).unwrap(), error.message));
    (model, said.map(|line| line.replace(&prefix, "")).collect())
}

#[test]
fn a_file_counts_once_and_paths_are_relative_to_the_importer() {
    let folder = folder(&[
        ("a.pw", "node A import \"sub/b.pw\" import \"./d.pw\" node Z"),
        ("sub/b.pw", "import \"../d.pw\"\r\nnode B"),
        ("d.pw", "\u{feff}node D"),
    ]);
    assert_eq!(loaded(&folder), (model("node A node D node B node Z"), vec![]));
}

#[test]
fn the_outermost_main_wins_in_any_order() {
    for imports in ["import \"b.pw\" import \"d.pw\"", "import \"d.pw\" import \"b.pw\""] {
        let folder = folder(&[
            ("a.pw", format!("{imports} strategy main = a").as_str()),
            ("b.pw", "import \"d.pw\" graph main { b: B }"),
            ("d.pw", "graph main { d: D } strategy main = d strategy other = d"),
        ]);
        assert_eq!(
            loaded(&folder),
            (model("strategy other = d graph main { b: B } strategy main = a"), vec![])
        );
    }
}

#[test]
fn a_cycle_is_refused_with_its_chain() {
    let folder = folder(&[("a.pw", "import \"b.pw\""), ("b.pw", "node B\nimport \"a.pw\"")]);
    let error = "b.pw:2:8 cannot import \"a.pw\": the imports form a cycle: a.pw -> b.pw -> a.pw";
    assert_eq!(loaded(&folder), (model("node B"), vec![error.to_owned()]));
}

#[test]
fn each_faulty_import_says_why() {
    let imports = ["none.pw", "sub", "binary", "huge", "sub/b.pw"].map(|path| format!("import \"{path}\"\n"));
    let folder = folder(&[("a.pw", imports.concat().as_str()), ("binary", "\0\0\0"), ("sub/b.pw", "node")]);
    fs::File::create(folder.path().join("huge")).unwrap().set_len(MAX_FILE_BYTES + 1).unwrap();
    assert_eq!(
        loaded(&folder).1,
        [
            "a.pw:1:8 cannot import \"none.pw\": there is no such file",
            "a.pw:2:8 cannot import \"sub\": it is a folder",
            "a.pw:3:8 cannot import \"binary\": this is a binary file, not text",
            "a.pw:4:8 cannot import \"huge\": it is larger than 1024 MiB",
            "sub/b.pw:1:5 expected a name, found the end of the text",
        ]
    );
}

#[test]
fn imports_nest_up_to_a_limit() {
    let name = |index: usize| if index == 0 { "a.pw".to_owned() } else { format!("{index}.pw") };
    let files: Vec<_> = (0..MAX_IMPORT_DEPTH + 2)
        .map(|index| (name(index), format!("import \"{}\"", name(index + 1))))
        .collect();
    assert_eq!(
        loaded(&folder(&files)).1,
        ["64.pw:1:8 cannot import \"65.pw\": imports are nested more than 64 deep"]
    );
}

#[cfg(unix)]
#[test]
fn a_linked_file_imports_from_where_it_really_is() {
    let folder =
        folder(&[("a.pw", "import \"link.pw\""), ("sub/b.pw", "import \"c.pw\""), ("sub/c.pw", "node C")]);
    std::os::unix::fs::symlink("sub/b.pw", folder.path().join("link.pw")).unwrap();
    assert_eq!(loaded(&folder), (model("node C"), vec![]));
}

#[test]
fn imports_can_be_refused() {
    let (mut sources, file) = source("import \"b.pw\"");
    let errors = load(&mut sources, file, &mut NoImports).1;
    assert_eq!(summaries(&sources, &errors), ["1:8 cannot import \"b.pw\": imports are not allowed here"]);
}
