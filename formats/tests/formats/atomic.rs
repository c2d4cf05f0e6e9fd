//! Replacing files.

use std::fs;
use std::io::Write;
use std::path::Path;

use portwright_formats::AtomicFile;
use tempfile::tempdir;

fn save(path: &Path, text: &str) {
    let mut file = AtomicFile::create(path).unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file.commit().unwrap();
}

#[test]
fn only_a_commit_changes_the_file() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("a.pw");
    save(&path, "old");
    let mut file = AtomicFile::create(&path).unwrap();
    file.write_all(b"abandoned").and_then(|()| file.flush()).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    drop(file);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    save(&path, "new");
    assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_path_that_cannot_be_a_file_is_refused_at_once() {
    let folder = tempdir().unwrap();
    assert!(AtomicFile::create(folder.path()).is_err());
    let error = AtomicFile::create(folder.path().join("missing/a.pw")).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::NotFound);
    assert!(!error.to_string().contains(".portwright"), "{error}");
}

#[cfg(unix)]
#[test]
fn permissions_are_the_old_ones_or_the_usual_ones() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempdir().unwrap();
    let (path, usual) = (folder.path().join("a"), folder.path().join("b"));
    let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&usual, "").unwrap();
    save(&path, "");
    assert_eq!(mode(&path), mode(&usual));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o751)).unwrap();
    save(&path, "");
    assert_eq!(mode(&path), 0o751);
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through_even_if_it_dangles() {
    let folder = tempdir().unwrap();
    let link = folder.path().join("link");
    std::os::unix::fs::symlink("target", &link).unwrap();
    for text in ["first", "second"] {
        save(&link, text);
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("target")).unwrap(), text);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_written_directly() {
    use std::os::fd::AsRawFd;
    let (reader, writer) = std::io::pipe().unwrap();
    save(Path::new(&format!("/dev/fd/{}", writer.as_raw_fd())), "through");
    drop(writer);
    assert_eq!(std::io::read_to_string(reader).unwrap(), "through");
}
