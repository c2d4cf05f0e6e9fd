//! Running the machine from one answer to the next.

use std::time::Duration;

use portwright_logic::{Answer, Conclusion, GraphProgram, uncaught_exception};
use portwright_rules::{Diagnostic, Interrupt};
use portwright_strategy::{Ending, Machine, Status};

use super::screen::Screen;
use super::unknown;
use crate::Error;
use crate::cli::progress::Progress;
use crate::trace_file::TraceFile;

/// Small steps between two flushes of the output, and between two writes to a trace.
const STEPS_PER_SLICE: u64 = 4096;

pub(super) struct Search<'a> {
    pub compiled: &'a GraphProgram,
    pub machine: Machine,
    pub trace: Option<TraceFile>,
    pub screen: &'a Screen,
    pub interrupt: Interrupt,
    pub timeout: Option<Duration>,
}

/// Why a search is over.
pub(super) enum End {
    /// No more answers were wanted, or there was no query.
    Enough,
    Halted(i64),
    /// Nothing caught an exception.
    Thrown(Diagnostic),
    Ended(Ending),
}

impl Search<'_> {
    /// Shows each answer to `wants_more`, with the machine that holds it.
    pub fn run(&mut self, wants_more: &mut dyn FnMut(&Answer, &Machine) -> bool) -> Result<End, Error> {
        let _timer = self.timeout.map(|timeout| self.interrupt.raise_after(timeout));
        let mut progress = Some(Progress::new());
        let end = loop {
            let status = self.machine.advance(STEPS_PER_SLICE);
            if let Some(trace) = &mut self.trace {
                self.machine.drain_entries().try_for_each(|entry| trace.write(&entry))?;
            }
            // The progress line would write over what is on the screen.
            progress.take_if(|_| status != Status::Running || self.screen.has_written());
            progress.iter_mut().for_each(|progress| progress.show_run(&self.machine));
            self.screen.flush();
            match status {
                Status::Running => {}
                Status::Ended(ending) => break End::Ended(ending),
                Status::Result => match self.compiled.conclusion(&mut self.machine) {
                    Conclusion::Answer(answer) if wants_more(&answer, &self.machine) => {}
                    Conclusion::Halted(status) => break End::Halted(status),
                    _ => break End::Enough,
                },
            }
        };
        let ending = if let End::Ended(ending) = &end { ending } else { &Ending::Complete };
        self.trace.take().map(|trace| trace.finish(ending)).transpose()?;
        let thrown = if let Ending::Error(error) = ending { uncaught_exception(error) } else { None };
        Ok(thrown.map_or(end, |error| End::Thrown(unknown::advise(error, self.compiled, &mut self.machine))))
    }
}
