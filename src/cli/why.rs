//! `portwright why`.

use std::io::{self, Write};

use portwright_graphs::Graph;
use portwright_rules::why::{self, Binding, Certainty, Explanation, Matches, Miss, Note};
use portwright_rules::{Interrupt, Span};
use portwright_strategy::source::Sources;
use serde_json::{Value, json};

use super::args::WhyArgs;
use super::input::Start;
use super::run::run_job;
use super::terminal::{self, counted};
use super::{interrupt, status_word};
use crate::{Error, Status};

pub(super) fn why(args: &WhyArgs) -> Result<Status, Error> {
    let start = args.start.open()?;
    let (rules, sources) = (start.program.rules().clone(), start.document.sources.clone());
    let Some(rule) = start.program.find_rule(&args.rule) else {
        if start.program.find_strategy(&args.rule).is_some() {
            let help =
                format!("name a rule; add `--after {}` to ask about it once the strategy has run", args.rule);
            return Err(Error::unplaced(
                Error::about(format!("`{}` is a strategy, not a rule", args.rule)).with_help(help),
            ));
        }
        return Err(Error::unknown("rule", &args.rule, rules.iter().map(|rule| rule.name())));
    };
    let interrupt = interrupt::on_ctrl_c();
    let graph = graph_to_ask_about(start, args, &interrupt)?;
    let _timer = args.limits.timeout.map(|timeout| interrupt.raise_after(timeout));
    let Ok(explanation) = why::explain(&rules, rule, &graph, &interrupt) else {
        terminal::note("note: the search was stopped before it had an answer");
        if args.json {
            terminal::print_json(&json!({"status": status_word(Status::Limit), "rule": args.rule}))?;
        }
        return Ok(Status::Limit);
    };
    let status = match &explanation {
        Explanation::Matches(_) => Status::Success,
        Explanation::Miss(miss) if miss.certainty == Certainty::Unfinished => Status::Limit,
        Explanation::Miss(_) => Status::Failure,
    };
    let report = Report { rule: &args.rule, graph: &graph, sources: &sources };
    match &explanation {
        _ if args.json => terminal::print_json(&report.json(status, &explanation))?,
        Explanation::Matches(matches) => terminal::print(|out| report.matches(out, matches))?,
        Explanation::Miss(miss) => terminal::print(|out| report.miss(out, miss))?,
    }
    Ok(status)
}

fn graph_to_ask_about(start: Start, args: &WhyArgs, interrupt: &Interrupt) -> Result<Graph, Error> {
    let Some(strategy) = &args.after else { return Ok(start.graph) };
    let mut outcome =
        run_job(start, &args.start.options(&args.limits).strategy(strategy), interrupt.clone())?;
    if let Some((remark, sources)) = &outcome.remark {
        terminal::report(sources, std::slice::from_ref(remark));
    }
    let reached = outcome.results.pop().or(outcome.stopped);
    reached
        .map(|graph| graph.0)
        .ok_or_else(|| Error::new("the strategy of --after fails, so there is no graph to ask about"))
}

struct Report<'a> {
    rule: &'a str,
    graph: &'a Graph,
    sources: &'a Sources,
}

impl Report<'_> {
    fn matches(&self, out: &mut dyn Write, matches: &Matches) -> io::Result<()> {
        let at_least = if matches.counted_all { "" } else { "at least " };
        writeln!(out, "`{}` has {at_least}{}", self.rule, counted(matches.count, "match"))?;
        for example in matches.examples.iter().filter(|example| !example.bindings.is_empty()) {
            writeln!(out, "  {}", self.bindings(&example.bindings))?;
        }
        if matches.count > matches.examples.len() {
            writeln!(out, "  and {} more", matches.count - matches.examples.len())?;
        }
        self.notes(out, &matches.notes)
    }

    fn miss(&self, out: &mut dyn Write, miss: &Miss) -> io::Result<()> {
        let (verdict, nearest) = match miss.certainty {
            Certainty::Nearest => ("does not match", "The nearest miss"),
            Certainty::NoMatch => ("does not match", "The nearest miss found"),
            Certainty::Unfinished => {
                ("has no match that could be found in reasonable time", "The nearest miss found")
            }
        };
        match &miss.bindings[..] {
            [] => writeln!(out, "`{}` {verdict}:", self.rule)?,
            bindings => {
                writeln!(out, "`{}` {verdict}. {nearest} is {}, where:", self.rule, self.bindings(bindings))?
            }
        }
        for obstacle in &miss.obstacles {
            self.remark(out, "- ", &obstacle.message, obstacle.span)?;
        }
        self.notes(out, &miss.notes)
    }

    fn notes(&self, out: &mut dyn Write, notes: &[Note]) -> io::Result<()> {
        notes.iter().try_for_each(|note| self.remark(out, "note: ", &note.message, note.span))
    }

    fn remark(&self, out: &mut dyn Write, bullet: &str, message: &str, span: Span) -> io::Result<()> {
        match self.place(span) {
            Some(place) => writeln!(out, "  {bullet}{message} ({place})"),
            None => writeln!(out, "  {bullet}{message}"),
        }
    }

    fn place(&self, span: Span) -> Option<String> {
        self.sources.locate(span).map(|location| location.to_string())
    }

    fn bindings(&self, bindings: &[Binding]) -> String {
        let pairs = bindings
            .iter()
            .map(|binding| format!("{} = {}", binding.name, self.graph.names().get(binding.node)));
        pairs.collect::<Vec<_>>().join(", ")
    }

    fn json(&self, status: Status, explanation: &Explanation) -> Value {
        let name = |node| self.graph.names().get(node).to_string();
        let nodes = |bindings: &[Binding]| {
            Value::from_iter(bindings.iter().map(|binding| (binding.name.clone(), name(binding.node))))
        };
        let (count, counted_all, examples, nearest, notes) = match explanation {
            Explanation::Matches(matches) => {
                let examples = matches.examples.iter().map(|example| nodes(&example.bindings)).collect();
                (matches.count, matches.counted_all, examples, Value::Null, &matches.notes)
            }
            Explanation::Miss(miss) => {
                let obstacles = miss.obstacles.iter().map(|obstacle| {
                    let nodes = Value::from_iter(obstacle.nodes.iter().map(|node| name(*node)));
                    json!({"kind": obstacle.kind.name(), "message": obstacle.message, "at": self.place(obstacle.span), "nodes": nodes})
                });
                let nearest = json!({"nodes": nodes(&miss.bindings), "certainty": miss.certainty.name(), "obstacles": Value::from_iter(obstacles)});
                (0, status != Status::Limit, Vec::new(), nearest, &miss.notes)
            }
        };
        json!({
            "status": status_word(status),
            "rule": self.rule,
            "matches": count,
            "counted_all": counted_all,
            "examples": examples,
            "nearest_miss": nearest,
            "notes": Value::from_iter(notes.iter().map(|note| note.message.as_str())),
        })
    }
}
