//! The matches of the rules in the state on view, found on another thread.

use std::sync::Arc;
use std::time::Duration;

use portwright_graphs::Graph;
use portwright_rules::why::{self, Explanation, Miss};
use portwright_rules::{Chance, Fault, Interrupt, MatchImage, Matcher, RuleId};
use portwright_strategy::Program;
use portwright_strategy::derivation::StateId;

use crate::task::Task;

/// Counting a rule's matches stops at this many.
pub const MOST_MATCHES: usize = 1_000;
/// The time that counting may take for a rule that is not picked.
const COUNTING_TIME: Duration = Duration::from_millis(500);

/// What a survey is of: a state, and the rule that is picked.
pub type Question = (StateId, Option<RuleId>);

/// How many matches a rule has.
#[derive(Clone, Debug)]
pub enum Count {
    Exactly(usize),
    AtLeast(usize),
    /// Matching stops with an error.
    Faulty(Fault),
}

#[derive(Debug)]
pub struct Survey {
    pub question: Question,
    /// By rule.
    pub counts: Vec<Count>,
    /// The picked rule's matches, those on the oldest nodes first.
    pub matches: Vec<MatchImage>,
    /// Why it has none.
    pub miss: Option<Miss>,
}

/// Keeps a survey up to date.
#[derive(Debug, Default)]
pub struct Surveyor {
    /// The last that was finished, which may be of an earlier question.
    pub latest: Option<Survey>,
    asked: Option<Question>,
    task: Option<Task<Survey>>,
    interrupt: Interrupt,
}

impl Drop for Surveyor {
    fn drop(&mut self) {
        self.interrupt.raise();
    }
}

impl Surveyor {
    /// Starts on a question if it is new, and takes the answer if it has come.
    pub fn work(
        &mut self,
        ctx: &egui::Context,
        program: &Arc<Program>,
        graph: &Arc<Graph>,
        question: Question,
    ) {
        if self.asked != Some(question) {
            self.interrupt.raise();
        }
        self.collect(Duration::ZERO);
        // Only one survey is ever under way, however fast the questions come.
        if self.task.is_none() && self.interrupt.is_raised() {
            (self.asked, self.interrupt) = (Some(question), Interrupt::default());
            let (program, graph, interrupt) =
                (Arc::clone(program), Arc::clone(graph), self.interrupt.clone());
            self.task = Some(Task::spawn(ctx, move || survey(&program, &graph, question, &interrupt)));
            self.collect(Duration::from_millis(2));
        }
    }

    fn collect(&mut self, patience: Duration) {
        if let Some(answer) =
            Task::take_within(&mut self.task, patience).filter(|_| !self.interrupt.is_raised())
        {
            self.latest = answer.ok();
        }
    }

    /// The survey of just this question, if it is finished.
    pub fn answer(&self, question: Question) -> Option<&Survey> {
        self.latest.as_ref().filter(|survey| survey.question == question)
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }
}

fn survey(program: &Program, graph: &Graph, question: Question, abandoned: &Interrupt) -> Survey {
    let (rules, picked) = (program.rules(), question.1);
    let mut survey = Survey { question, counts: Vec::new(), matches: Vec::new(), miss: None };
    let mut graph = graph.detached();
    // One rule that is slow to match must not hold up the matches of the rule that was picked.
    let mut hurry: Option<(Matcher, Interrupt)> = None;
    for rule in (0..rules.len() as u32).map(RuleId).filter(|_| !abandoned.is_raised()) {
        if Some(rule) == picked {
            hurry = None;
            let mut matcher = Matcher::new(Arc::clone(rules), &mut graph, abandoned.clone());
            let (count, matches) = list(program, rule, &mut matcher, &mut graph);
            survey.matches = matches;
            survey.counts.push(count);
            continue;
        }
        hurry.take_if(|(_, late)| late.is_raised());
        let (matcher, late) = hurry.get_or_insert_with(|| {
            let late = Interrupt::default();
            (Matcher::new(Arc::clone(rules), &mut graph, late.clone()), late)
        });
        let _timer = late.raise_after(COUNTING_TIME);
        survey.counts.push(match list(program, rule, matcher, &mut graph) {
            (Count::Faulty(_), found) if late.is_raised() => Count::AtLeast(found.len()),
            (count, _) => count,
        });
    }
    survey.matches.sort_by(|a, b| a.nodes.cmp(&b.nodes));
    if let Some(rule) = picked.filter(|_| survey.matches.is_empty())
        && let Ok(Explanation::Miss(miss)) = why::explain(rules, rule, &graph, abandoned)
    {
        survey.miss = Some(miss);
    }
    survey
}

fn list(
    program: &Program,
    rule: RuleId,
    matcher: &mut Matcher,
    graph: &mut Graph,
) -> (Count, Vec<MatchImage>) {
    let mut found = Vec::new();
    let searched = matcher.for_each(rule, graph, &mut Chance::new(0), |graph, _, at| {
        found.push(program.rule(rule).image(graph, at));
        found.len() < MOST_MATCHES
    });
    let count = match searched {
        Err(fault) => Count::Faulty(fault),
        Ok(()) if found.len() == MOST_MATCHES => Count::AtLeast(MOST_MATCHES),
        Ok(()) => Count::Exactly(found.len()),
    };
    (count, found)
}
