//! The user's state folder: the settings, and copies of unsaved work.
//!
//! A window with unsaved work keeps `recovery/NAME.ron`, and holds a lock on `recovery/NAME.lock`. The
//! system lets go of a lock when its process ends, so a copy whose lock is free has been abandoned.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::SystemTime;

use portwright_formats::Positions;
use serde::{Deserialize, Serialize};

use super::{Settings, has_extension, write_file};

const SETTINGS: &str = "window.ron";
const RECOVERY: &str = "recovery";

/// Work that has not been saved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsaved {
    version: u32,
    pub name: String,
    /// The file that it is a change to.
    pub file: Option<PathBuf>,
    pub source: String,
    pub positions: Positions,
}

impl Unsaved {
    pub fn new(name: &str, file: Option<&Path>, source: &str, positions: &Positions) -> Self {
        let file = file.filter(|file| file.to_str().is_some()).map(Path::to_owned);
        Self {
            version: 1,
            name: name.to_owned(),
            file,
            source: source.to_owned(),
            positions: positions.clone(),
        }
    }
}

/// The right to one recovery file.
#[derive(Debug)]
struct Claim {
    copy: PathBuf,
    lock: File,
}

impl Claim {
    fn take(copy: PathBuf) -> io::Result<Self> {
        let lock = File::create(copy.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { copy, lock })
    }

    fn discard(self) -> io::Result<()> {
        let removed = if self.copy.exists() { fs::remove_file(&self.copy) } else { Ok(()) };
        drop(self.lock);
        removed.and(fs::remove_file(self.copy.with_extension("lock")))
    }
}

/// Unsaved work of a window that is no longer running.
#[derive(Debug)]
pub struct Abandoned {
    pub work: Unsaved,
    claim: Claim,
}

enum Job {
    Settings(Settings),
    Keep(Unsaved),
    Forget,
    Adopt(Claim),
    Discard(Claim),
}

/// Writes on a thread of its own, in the order asked. Dropping it waits for that to finish.
#[derive(Debug)]
pub struct Store {
    folder: Option<PathBuf>,
    worker: Option<(Sender<Job>, JoinHandle<()>)>,
    failures: Receiver<String>,
}

impl Store {
    pub fn new(ctx: &egui::Context, folder: Option<PathBuf>) -> Self {
        let ((jobs, queue), (report, failures)) = (mpsc::channel(), mpsc::channel());
        let worker = folder.clone().and_then(|folder| {
            let ctx = ctx.clone();
            let work = move || {
                let mut claim = None;
                for job in queue {
                    let what =
                        if let Job::Settings(_) = job { "the settings" } else { "a copy of unsaved work" };
                    if let Err(cause) = perform(&folder, &mut claim, job) {
                        let _ = report.send(format!("cannot keep {what} in {}: {cause}", folder.display()));
                        ctx.request_repaint();
                    }
                }
            };
            Some((jobs, std::thread::Builder::new().spawn(work).ok()?))
        });
        Self { folder, worker, failures }
    }

    fn send(&self, job: Job) {
        if let Some((jobs, _)) = &self.worker {
            let _ = jobs.send(job);
        }
    }

    /// Why something could not be written, if that has happened since the last call.
    pub fn failure(&self) -> Option<String> {
        self.failures.try_iter().last()
    }

    pub fn settings(&self) -> Settings {
        let text = self.folder.as_ref().and_then(|folder| fs::read_to_string(folder.join(SETTINGS)).ok());
        Settings::parse(&text.unwrap_or_default())
    }

    pub fn save_settings(&self, settings: Settings) {
        self.send(Job::Settings(settings));
    }

    /// Replaces this window's copy of its unsaved work.
    pub fn keep(&self, work: Unsaved) {
        self.send(Job::Keep(work));
    }

    /// Removes that copy.
    pub fn forget(&self) {
        self.send(Job::Forget);
    }

    /// What windows that did not close properly have left, oldest first.
    pub fn abandoned(&self) -> Vec<Abandoned> {
        let entries =
            self.folder.iter().flat_map(|folder| fs::read_dir(folder.join(RECOVERY))).flatten().flatten();
        let mut copies: Vec<_> =
            entries.map(|entry| entry.path()).filter(|path| has_extension(path, "ron")).collect();
        copies.sort();
        let read = |copy: PathBuf| {
            let claim = Claim::take(copy).ok()?;
            Some(Abandoned { work: ron::from_str(&fs::read_to_string(&claim.copy).ok()?).ok()?, claim })
        };
        copies.into_iter().filter_map(read).collect()
    }

    /// Makes abandoned work this window's own, so that it is never without a copy.
    pub fn adopt(&self, abandoned: Abandoned) -> Unsaved {
        self.send(Job::Adopt(abandoned.claim));
        abandoned.work
    }

    pub fn discard(&self, abandoned: Abandoned) {
        self.send(Job::Discard(abandoned.claim));
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if let Some((jobs, thread)) = self.worker.take() {
            drop(jobs);
            let _ = thread.join();
        }
    }
}

fn perform(folder: &Path, held: &mut Option<Claim>, job: Job) -> io::Result<()> {
    match job {
        Job::Settings(settings) => {
            fs::create_dir_all(folder)?;
            write_ron(&folder.join(SETTINGS), &settings)
        }
        Job::Keep(work) => {
            let recovery = folder.join(RECOVERY);
            fs::create_dir_all(&recovery)?;
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
            let fresh = || Claim::take(recovery.join(format!("{now}-{}.ron", std::process::id())));
            let claim = held.take().map_or_else(fresh, Ok)?;
            write_ron(&held.insert(claim).copy, &work)
        }
        Job::Forget => held.take().map_or(Ok(()), Claim::discard),
        Job::Adopt(claim) => held.replace(claim).map_or(Ok(()), Claim::discard),
        Job::Discard(claim) => claim.discard(),
    }
}

fn write_ron(path: &Path, value: &impl Serialize) -> io::Result<()> {
    let text = ron::ser::to_string_pretty(value, ron::ser::PrettyConfig::new()).map_err(io::Error::other)?;
    write_file(path, |out| writeln!(out, "{text}"))
}
