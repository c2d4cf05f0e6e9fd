//! Notices files that change on disk, without the window having to wake and look.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

const PERIOD: Duration = Duration::from_millis(300);

/// What tells one version of a file from the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(Option<SystemTime>, u64);

impl Stamp {
    /// `None` if there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        path.metadata().ok().map(|metadata| Self(metadata.modified().ok(), metadata.len()))
    }
}

/// Polls some files until it is dropped. Polling also works on network drives, and for editors that
/// save by replacing the file.
#[derive(Debug, Default)]
pub struct Watcher {
    paths: Vec<PathBuf>,
    has_changed: Arc<AtomicBool>,
}

impl Watcher {
    /// Watches these files in place of any others.
    pub fn watch(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>) {
        if paths == self.paths {
            return;
        }
        *self = Self { paths: paths.clone(), has_changed: Arc::default() };
        let stamps = move || paths.iter().map(|path| Stamp::of(path)).collect::<Vec<_>>();
        let (flag, ctx, mut reported) = (Arc::downgrade(&self.has_changed), ctx.clone(), stamps());
        let _ = std::thread::Builder::new().spawn(move || {
            let mut last = reported.clone();
            while flag.strong_count() > 0 {
                std::thread::sleep(PERIOD);
                let now = stamps();
                // A file that is still changing is being written.
                if now == last && now != reported {
                    reported.clone_from(&now);
                    flag.upgrade().iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
                    ctx.request_repaint();
                }
                last = now;
            }
        });
    }

    /// Whether a file has changed since the last call.
    pub fn take_change(&self) -> bool {
        self.has_changed.swap(false, Ordering::Relaxed)
    }
}
