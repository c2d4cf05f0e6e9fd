//! The progress line, which appears on a terminal once work has taken a while.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use portwright_strategy::Machine;

use super::terminal::counted;

const QUIET_START: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

/// The line is cleared when this is dropped.
pub(super) struct Progress {
    started: Instant,
    /// When to draw next; never, if there is no terminal.
    due: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        let started = Instant::now();
        Self { started, due: io::stderr().is_terminal().then(|| started + QUIET_START), bar: None }
    }

    /// Shows the text that `describe` gives, if it is time to.
    pub fn update(&mut self, describe: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            self.due = Some(Instant::now() + REFRESH);
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
                    .unwrap_or_else(|_| ProgressStyle::default_spinner());
                ProgressBar::new_spinner().with_style(style).with_elapsed(self.started.elapsed())
            });
            bar.set_message(format!("{} (Ctrl-C stops and keeps what is done)", describe()));
            bar.tick();
        }
    }

    pub fn show_run(&mut self, machine: &Machine) {
        let (steps, nodes) = (machine.rewrites(), machine.graph().node_count() as u64);
        self.update(|| {
            format!("{}, {}", counted(HumanCount(steps), "step"), counted(HumanCount(nodes), "node"))
        });
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
