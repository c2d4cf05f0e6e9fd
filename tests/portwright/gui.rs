//! `portwright gui` where there can be no window.

use crate::support::{Finished, Scratch};

#[test]
#[cfg_attr(all(feature = "gui", not(target_os = "linux")), ignore = "this system always has a display")]
fn it_points_to_run() {
    let scratch = Scratch::with(&[]);
    let mut command = scratch.command(&["gui", "a.pw"]);
    let finished: Finished =
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap().into();
    let cause = if cfg!(feature = "gui") { "no display" } else { "built without its window" };
    assert_eq!((finished.code, finished.stdout.as_str()), (2, ""));
    assert!(finished.stderr.contains(cause) && finished.stderr.contains("portwright run a.pw"));
}
