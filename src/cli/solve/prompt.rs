//! The interactive prompt.

use std::io::{self, IsTerminal};

use portwright_logic::Answer;
use portwright_strategy::source::Sources;
use portwright_strategy::{Ending, Settings};

use super::queries::{Queries, read_line};
use super::report::{self, Report};
use super::screen::Screen;
use super::search::{End, Search};
use crate::cli::terminal;
use crate::{Error, Status};

const GREETING: &str =
    "End a query with a full stop. After an answer, type ; and Enter for the next. `halt.` or Ctrl-D leaves.";

/// Runs the file's directives, and then each query on standard input. Away from a terminal, each gets `most` answers.
pub(super) fn converse(
    mut search: Search<'_>,
    sources: Sources,
    settings: &Settings,
    most: u64,
) -> Result<Status, Error> {
    let (screen, is_person) = (search.screen, io::stdin().is_terminal());
    let loaded = search.run(&mut |_, _| false)?;
    if !matches!(loaded, End::Enough) {
        return Report::new(screen, false).finish(&loaded, 0, &sources);
    }
    if is_person {
        screen.start_line();
        screen.write(&format!("{GREETING}\n"));
    }
    let mut status = Status::Success;
    let mut last_error = None;
    let mut queries = Queries::new(screen, &settings.interrupt, is_person);
    while !screen.is_closed()?
        && let Some(query) = queries.read()
    {
        last_error
            .take()
            .into_iter()
            .for_each(|error: Error| terminal::note(error.text(terminal::wants_colour())));
        let mut sources = sources.clone();
        let outcome =
            match search.compiled.follow_up(&mut search.machine, &mut sources, &query, settings.clone()) {
                Ok(machine) => {
                    search.machine = machine;
                    let mut report = Report::new(screen, false);
                    let end = search.run(&mut |answer, machine| {
                        if is_person {
                            offer(answer, machine.choice_points() > 0, screen)
                        } else {
                            report.answer(answer, None) != most
                        }
                    })?;
                    if let End::Halted(_) = end {
                        return report::status_of(&end, true, &sources);
                    }
                    if is_person && matches!(end, End::Ended(Ending::Complete)) {
                        screen.start_line();
                        screen.write("false.\n");
                        continue;
                    }
                    report.finish(&end, 0, &sources)
                }
                Err(error) => Err(Error::located(&sources, &[error])),
            };
        match outcome {
            Err(error) if is_person => terminal::note(error.text(terminal::wants_colour())),
            Err(error) => last_error = Some(error),
            Ok(ended) if !is_person => status = ended,
            Ok(_) => {}
        }
    }
    screen.flush();
    last_error.map_or(Ok(status), Err)
}

/// Shows an answer, and says whether the user wants another.
fn offer(answer: &Answer, may_be_more: bool, screen: &Screen) -> bool {
    screen.start_line();
    screen.write(&format!("{answer}{}", if may_be_more { " " } else { ".\n" }));
    may_be_more && read_line(screen, || {}).is_some_and(|line| matches!(line.trim(), ";" | "n"))
}
