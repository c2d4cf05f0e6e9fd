//! `portwright replay`.

use std::io::{self, BufRead};
use std::path::Path;

use portwright_formats::porgy;
use portwright_formats::trace::{self, Difference, Report, TraceReader};
use serde_json::json;

use super::args::ReplayArgs;
use super::graph_args::GraphArgs;
use super::input::{self, STDIN_NAME, is_dash};
use super::terminal::{self, counted};
use super::{interrupt, status_word};
use crate::{Error, Status};

pub(super) fn replay(args: &ReplayArgs) -> Result<Status, Error> {
    let name = if is_dash(&args.trace) { STDIN_NAME.to_owned() } else { args.trace.display().to_string() };
    let Report { steps, verified, difference, interrupted } = report(&args.trace, &name)?;
    let status = match difference {
        Some(_) => Status::Failure,
        None if interrupted => Status::Limit,
        None => Status::Success,
    };
    if args.json {
        let mut output = json!({"status": status_word(status), "steps": steps, "verified": verified});
        if let Some(Difference { step, line, rule, cause }) = difference {
            output["first_difference"] = json!({"step": step, "line": line, "rule": rule, "cause": cause});
        }
        terminal::print_json(&output)?;
    } else {
        terminal::print(|out| {
            writeln!(out, "{}: verified {verified} of {}", status_word(status), counted(steps, "step"))?;
            let Some(difference) = difference else { return Ok(()) };
            let line = difference.line.map(|line| format!(":{line}")).unwrap_or_default();
            writeln!(out, "{name}{line}: {difference}")
        })?;
    }
    Ok(status)
}

fn report(path: &Path, name: &str) -> Result<Report, Error> {
    let is_porgy = match is_dash(path) {
        true => io::stdin().lock().fill_buf().is_ok_and(|start| porgy::recognises(name, start)),
        false => porgy::is_at(path),
    };
    // Opening it as a model shows its warnings, which may say why a step differs.
    let model = is_porgy.then(|| input::open(path, &GraphArgs::default())).transpose()?;
    let interrupt = interrupt::on_ctrl_c();
    let natives = portwright_logic::native::natives(std::sync::Arc::new(|_, _| {}));
    let report = match model.and_then(|model| model.document.porgy) {
        Some(import) => import.replay(&interrupt),
        None if is_dash(path) => TraceReader::new(name, io::stdin().lock())
            .and_then(|trace| trace.replay(Some(&natives), &interrupt)),
        None => trace::replay(path, Some(&natives), &interrupt),
    };
    report.map_err(Error::reading)
}
