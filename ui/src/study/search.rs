//! An exploration, from the form to what is shown of it. All of this is off the thread that draws.

use std::error::Error;

use portwright_formats::trace::{Trace, TraceReader, TraceWriter};
use portwright_formats::{Format, states};
use portwright_rules::Interrupt;
use portwright_strategy::explore::{self, Bounds, Cutoff, Exploration, Path, Question, Request, State};
use portwright_strategy::source::Sources;
use portwright_strategy::{Ending, Limit};

use super::form::{Subject, located};
use super::job::Watch;
use crate::state_graph::{Kind, Links, MOST_STATES, StateGraph};
use crate::widgets::{counted, sentence};

/// What to find out.
#[derive(Clone, Debug)]
pub struct Query {
    pub max_states: u32,
    pub deadlock: bool,
    pub cycle: bool,
    pub unique: bool,
    /// A rule's name.
    pub reach: Option<String>,
    /// A strategy, or nothing.
    pub invariant: String,
}

impl Default for Query {
    fn default() -> Self {
        let invariant = String::new();
        Self { max_states: 100_000, deadlock: true, cycle: false, unique: false, reach: None, invariant }
    }
}

#[derive(Debug)]
pub struct Found {
    pub subject: Subject,
    pub exploration: Exploration,
    /// Each question with its title, in the order of the answers.
    pub asked: Vec<(Question, String)>,
    pub graph: StateGraph,
    /// Why the answers may not be what was wanted.
    pub warnings: Vec<String>,
    sources: Sources,
}

impl Query {
    pub fn run(&self, subject: Subject, watch: &Watch) -> Result<Found, String> {
        let (mut script, start) = subject.prepare()?;
        let plain = [
            (self.deadlock, Question::Deadlock, "Deadlock"),
            (self.cycle, Question::Cycle, "Cycle"),
            (self.unique, Question::Unique, "Unique result"),
        ];
        let plain = plain.into_iter().filter(|(is_asked, ..)| *is_asked);
        let mut asked: Vec<_> = plain.map(|(_, question, title)| (question, title.to_owned())).collect();
        let mut warnings = Vec::new();
        if !script.program.can_fail(script.op) {
            let advice = "This step cannot fail, so no state is terminal. If it is a loop, explore its body.";
            warnings.push(advice.to_owned());
        }
        if let Some(name) = &self.reach {
            let rule = script.program.find_rule(name).ok_or_else(|| format!("There is no rule {name}."))?;
            asked.push((Question::Reach(rule), format!("Reach {name}")));
        }
        let invariant = self.invariant.trim();
        if !invariant.is_empty() {
            let op =
                script.add(invariant).map_err(|error| format!("In the invariant: {}", sentence(&error)))?;
            asked.push((Question::Invariant(op), format!("Invariant {invariant}")));
        }
        let request = Request {
            questions: asked.iter().map(|(question, _)| *question).collect(),
            keep_graph: true,
            bounds: Bounds { max_states: self.max_states, ..Bounds::default() },
            interrupt: watch.interrupt.clone(),
            ..Request::new(script.op)
        };
        let exploration =
            explore::explore(&script.program, start, request, &mut |counts| watch.report(counts.states))
                .map_err(|error| located(&script.sources, &error))?;
        warnings.extend(exploration.cutoff.as_ref().map(cutoff_text));
        let graph = state_graph(&exploration);
        Ok(Found { subject, exploration, asked, graph, warnings, sources: script.sources })
    }
}

fn cutoff_text(cutoff: &Cutoff) -> String {
    match cutoff {
        Cutoff::States(most) => format!("Stopped at the limit of {}.", counted(*most as usize, "state")),
        Cutoff::Work(most) => format!("A single step or test reached the limit of {most} operations."),
        Cutoff::Circle(_) => "A single step can go round for ever. Explore the body of its loop.".to_owned(),
        Cutoff::Run(Limit::Interrupted) => "The exploration was cancelled.".to_owned(),
        Cutoff::Run(limit) => format!("The exploration {limit}."),
    }
}

fn state_graph(exploration: &Exploration) -> StateGraph {
    let (space, mut links) = (&exploration.space, Links::new());
    let is_near = |state: State| (state as usize) < MOST_STATES;
    for step in
        space.transitions().take_while(|step| is_near(step.source)).filter(|step| is_near(step.target))
    {
        links
            .entry([step.source, step.target].map(u64::from))
            .or_default()
            .insert(states::label(exploration, step));
    }
    let counts = space.counts();
    StateGraph::new(counts.states, &links, |state| match state {
        _ if state >= counts.expanded as u64 => Kind::Open,
        _ if space.is_terminal(state as State) => Kind::Terminal,
        _ => Kind::Inner,
    })
}

impl Found {
    /// Paths as the trace that `portwright explore --trace` writes. Reading that back gives it the
    /// model's own program, in place of the one whose draws the search turned into choices.
    pub fn trace(&self, paths: &[Path]) -> Result<Trace, Box<dyn Error>> {
        let (exploration, document) = (&self.exploration, &self.subject.model.document);
        let retraced = exploration.retrace(paths).map_err(|error| located(&self.sources, &error))?;
        let (program, start) = (exploration.program(), exploration.start());
        let mut writer = TraceWriter::new(Vec::new(), Format::Ron, document, program, start, None)?;
        retraced.entries.iter().try_for_each(|entry| writer.write(entry))?;
        let bytes = writer.finish(Some(&Ending::Complete))?;
        let trace = TraceReader::new("witness.ron", &bytes[..])?.into_tree(&Interrupt::default())?;
        Ok(trace.ok_or("it was interrupted")?)
    }
}
