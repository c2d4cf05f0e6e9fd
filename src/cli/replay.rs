//! `portwright replay`.

use std::io;

use portwright_formats::trace::{self, Difference, Report, TraceReader};
use serde_json::json;

use super::args::ReplayArgs;
use super::input::{STDIN_NAME, is_dash};
use super::terminal::{self, counted};
use super::{interrupt, status_word};
use crate::{Error, Status};

pub(super) fn replay(args: &ReplayArgs) -> Result<Status, Error> {
    let name = if is_dash(&args.trace) { STDIN_NAME.to_owned() } else { args.trace.display().to_string() };
    let report = match is_dash(&args.trace) {
        true => TraceReader::new(&name, io::stdin().lock())
            .and_then(|trace| trace.replay(&interrupt::on_ctrl_c())),
        false => trace::replay(&args.trace, &interrupt::on_ctrl_c()),
    };
    let Report { steps, verified, difference, interrupted } = report.map_err(Error::reading)?;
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
