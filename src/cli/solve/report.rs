//! Printing answers as they come, and then how the search ended.

use portwright_logic::Answer;
use portwright_logic::casp::Justification;
use portwright_strategy::source::Sources;
use portwright_strategy::{Ending, Limit};
use serde_json::{Map, Value, json};

use super::models::{justification_json, model_text};
use super::screen::Screen;
use super::search::End;
use crate::cli::{status_word, terminal};
use crate::job::limit_remark;
use crate::{Error, Status};

pub(super) struct Report<'a> {
    screen: &'a Screen,
    is_json: bool,
    count: u64,
}

fn as_json(answer: &Answer, justification: Option<&Justification>) -> Value {
    let bindings: Map<_, _> =
        answer.bindings.iter().map(|(name, value)| (name.clone(), answer.write(value).into())).collect();
    let constraints: Vec<_> =
        answer.constraints.iter().map(|constraint| answer.write_constraint(constraint)).collect();
    let model = answer.model.as_deref().unwrap_or_default();
    let mut json = json!({"bindings": bindings, "constraints": constraints, "model": model});
    justification.into_iter().for_each(|lines| json["justification"] = justification_json(lines));
    json
}

impl<'a> Report<'a> {
    pub fn new(screen: &'a Screen, is_json: bool) -> Self {
        Self { screen, is_json, count: 0 }
    }

    /// Prints an answer, and gives the number so far.
    pub fn answer(&mut self, answer: &Answer, justification: Option<&Justification>) -> u64 {
        if self.is_json {
            self.screen.write(if self.count == 0 { "{\"answers\": [\n" } else { ",\n" });
            self.screen.write(&as_json(answer, justification).to_string());
        } else {
            self.screen.start_line();
            self.screen.write(&format!("{answer}\n"));
            answer.model.iter().for_each(|model| self.screen.write(&model_text(model)));
            justification.iter().for_each(|lines| self.screen.write(&format!("\n{lines}\n")));
        }
        self.count += 1;
        self.count
    }

    pub fn finish(self, end: &End, steps: u64, sources: &Sources) -> Result<Status, Error> {
        let status = status_of(end, self.count > 0, sources);
        if self.is_json && (status.is_ok() || self.count > 0) {
            let word = status.as_ref().map_or("error", |status| status_word(*status));
            let limit = if let End::Ended(Ending::Limit(limit)) = end {
                format!(", \"limit\": {}", Value::from(limit.to_string()))
            } else {
                String::new()
            };
            let start = if self.count == 0 { "{\"answers\": [" } else { "\n" };
            self.screen.write(&format!("{start}], \"status\": \"{word}\", \"steps\": {steps}{limit}}}\n"));
        } else if self.count == 0 && matches!(end, End::Ended(Ending::Complete)) {
            self.screen.start_line();
            self.screen.write("false\n");
        }
        self.screen.flush();
        if self.screen.is_closed()? {
            return Ok(Status::Success);
        }
        remark(end, sources);
        status
    }
}

pub(super) fn status_of(end: &End, has_answers: bool, sources: &Sources) -> Result<Status, Error> {
    match end {
        End::Ended(Ending::Complete) if !has_answers => Ok(Status::Failure),
        End::Enough | End::Halted(0) | End::Ended(Ending::Complete) => Ok(Status::Success),
        End::Halted(_) => Ok(Status::Failure),
        End::Ended(Ending::Limit(_)) => Ok(Status::Limit),
        End::Thrown(error) => Err(Error::located(sources, std::slice::from_ref(error))),
        End::Ended(Ending::Error(error)) => Err(Error::located(sources, &[error.diagnostic()])),
    }
}

/// Says which limit ended a search, if one did.
pub(super) fn remark(end: &End, sources: &Sources) {
    let End::Ended(Ending::Limit(limit)) = end else { return };
    let mut remark = limit_remark("the query", limit);
    if let (Limit::Nodes(_) | Limit::Memory(_), Some(help)) = (limit, &mut remark.help) {
        help.insert_str(0, "a recursion that never ends does this; if it is only deep, ");
    }
    terminal::report(sources, &[remark]);
}
