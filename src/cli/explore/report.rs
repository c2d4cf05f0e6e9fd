//! What an exploration found, for people and as JSON.

use std::io::{self, Write};

use portwright_rules::{Diagnostic, Span};
use portwright_strategy::derivation::{Action, Step};
use portwright_strategy::explore::{Answer, Cutoff, Exploration, Question, Retraced};
use serde_json::{Map, Value, json};

use super::{Asked, ONE_STEP};
use crate::Status;
use crate::cli::status_word;
use crate::cli::terminal::counted;
use crate::job::limit_remark;

pub(super) fn cutoff_remark(cutoff: &Cutoff) -> Diagnostic {
    let (span, message, help) = match cutoff {
        Cutoff::Run(limit) => return limit_remark("the exploration", limit),
        Cutoff::States(most) => {
            let message = format!("the exploration reached the limit of {}", counted(most, "state"));
            (Span::NONE, message, "--max-states sets this limit")
        }
        Cutoff::Work(most) => {
            let message =
                format!("a single step or test reached the limit of {}", counted(most, "operation"));
            (Span::NONE, message, "it may never end; if it does, --max-work sets this limit")
        }
        Cutoff::Circle(span) => {
            let message = "a single step can go round here for ever".to_owned();
            (*span, message, ONE_STEP)
        }
    };
    Diagnostic::note(span, message).with_help(help)
}

fn verdict_word(answer: &Answer) -> &'static str {
    match answer.verdict {
        Some(true) => "yes",
        Some(false) => "no",
        None => "unknown",
    }
}

pub(super) struct Report<'a> {
    pub exploration: &'a Exploration,
    pub asked: &'a [Asked<'a>],
    /// The paths of all the answers, in order.
    pub witnesses: &'a Retraced,
}

impl Report<'_> {
    fn answers(&self) -> impl Iterator<Item = (&Asked<'_>, &Answer)> {
        self.asked.iter().zip(&self.exploration.answers)
    }

    pub fn status(&self) -> Status {
        if self.exploration.cutoff.is_some() {
            Status::Limit
        } else if self.answers().all(|(asked, answer)| answer.verdict == Some(asked.welcome())) {
            Status::Success
        } else {
            Status::Failure
        }
    }

    /// The rule of a change, or its `setPos` or `setBan`; and each node of the rule with the one it matched.
    fn describe(&self, change: &Step) -> (&str, Vec<(&str, String)>) {
        let (program, names) = (self.exploration.program(), self.exploration.start().names());
        let Action::Rewrite { rule, at, .. } = &change.action else {
            return (&program.operator(change.op).text, Vec::new());
        };
        let (rule, matched) = (program.rule(*rule), at.nodes.iter().map(|node| names.get(*node).to_string()));
        (rule.name(), rule.node_names().zip(matched).collect())
    }

    pub fn json(&self) -> Value {
        let (space, counts) = (&self.exploration.space, self.exploration.space.counts());
        let mut report = json!({
            "status": status_word(self.status()),
            "states": counts.states,
            "transitions": counts.transitions,
            "terminal": counts.terminal,
        });
        if let Some(cutoff) = &self.exploration.cutoff {
            report["limit"] = cutoff_remark(cutoff).message.into();
        }
        let (mut answers, mut places) = (Vec::new(), 0..);
        for (asked, answer) in self.answers() {
            let paths = answer.witness.iter().zip(&mut places).map(|(path, place)| {
                let steps = self.witnesses.steps(place).map(|step| step.map(|change| self.change_json(change)).collect::<Value>());
                json!({"states": path.states(), "steps": steps.collect::<Value>(), "loop_start": path.loop_start()})
            });
            let (flag, witness) = (asked.flag, paths.collect::<Value>());
            answers.push(json!({"question": flag, "subject": asked.subject, "answer": verdict_word(answer), "witness": witness}));
        }
        if !answers.is_empty() {
            report["complete"] = space.is_complete().into();
            report["answers"] = answers.into();
        }
        report
    }

    fn change_json(&self, change: &Step) -> Value {
        let (name, nodes) = self.describe(change);
        let nodes: Map<_, _> =
            nodes.into_iter().map(|(own, matched)| (own.to_owned(), matched.into())).collect();
        match change.action {
            Action::Rewrite { .. } => json!({"rule": name, "nodes": nodes}),
            Action::SetPos | Action::SetBan => json!({"operator": name}),
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (space, counts) = (&self.exploration.space, self.exploration.space.counts());
        let (states, transitions) =
            (counted(counts.states, "state"), counted(counts.transitions, "transition"));
        let extent = match &self.exploration.cutoff {
            _ if space.is_complete() => "",
            Some(_) => " so far",
            None => " so far, which is enough to answer",
        };
        let status = status_word(self.status());
        writeln!(out, "{status}: {states}, {transitions}, {} terminal{extent}", counts.terminal)?;
        let mut places = 0..;
        for (asked, answer) in self.answers() {
            let subject = asked.subject.map(|subject| format!(" {subject}")).unwrap_or_default();
            write!(out, "{}{subject}: {}", asked.flag, verdict_word(answer))?;
            let is_unique = asked.question == Question::Unique;
            if is_unique && answer.verdict == Some(false) && answer.witness.is_empty() {
                write!(out, ", there is no result at all")?;
            }
            writeln!(out)?;
            for (path, place) in answer.witness.iter().zip(&mut places) {
                let ending = match asked.question {
                    Question::Reach(_) => "it matches",
                    Question::Invariant(_) => "it fails",
                    Question::Deadlock => "nothing can happen",
                    Question::Cycle => "a state comes back",
                    Question::Unique if Some(path) == answer.witness.first() => "one result",
                    Question::Unique => "another result",
                };
                match path.steps() {
                    0 => writeln!(out, "  {ending} at the start")?,
                    steps => writeln!(out, "  {ending} after {}:", counted(steps, "step"))?,
                }
                self.write_steps(out, place, path.loop_start())?;
            }
        }
        Ok(())
    }

    fn write_steps(&self, out: &mut dyn Write, path: usize, loop_start: Option<usize>) -> io::Result<()> {
        for (index, step) in self.witnesses.steps(path).enumerate() {
            if loop_start == Some(index) {
                writeln!(out, "    the loop starts here")?;
            }
            let changes = step.map(|change| {
                let (name, nodes) = self.describe(change);
                let nodes: Vec<_> = nodes.iter().map(|(own, matched)| format!("{own} = {matched}")).collect();
                if nodes.is_empty() { name.to_owned() } else { format!("{name} at {}", nodes.join(", ")) }
            });
            let (changes, number) = (changes.collect::<Vec<_>>(), format!("    {}. ", index + 1));
            let lines = changes.join(&format!("\n{}", " ".repeat(number.len())));
            writeln!(out, "{number}{}", if changes.is_empty() { "Id" } else { &lines })?;
        }
        Ok(())
    }
}
