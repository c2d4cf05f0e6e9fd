//! Explaining a rule in a graph: how often it matches or, if it does not, the nearest miss.
//!
//! A *placement* fills a rule's slots as a match does, but may break its requirements, each at a
//! price. A match is a placement that costs nothing, and the nearest miss is the cheapest one.
//!
//! - `cost` prices a placement, by making the matcher's own tests.
//! - `candidates` ranks the host nodes for each node of the rule, and `order` plans a search.
//! - `search` is one pass of branch and bound, and `survey` runs passes within a budget of work.
//! - `describe` puts what is wrong with a placement into words.

mod candidates;
mod cost;
mod describe;
mod order;
mod report;
mod search;
mod survey;

use portwright_graphs::Graph;

use self::cost::Assessor;
use self::describe::Describer;
pub use self::report::{
    Binding, Certainty, Example, Explanation, Matches, Miss, Note, Obstacle, ObstacleKind,
};
use self::survey::Survey;
use crate::{Fault, Interrupt, Match, Rule, RuleId};

/// Counting stops at this many matches.
pub const MAX_COUNT: usize = 100_000;

/// The most matches that are given as examples.
pub const MAX_EXAMPLES: usize = 5;

/// The work that [`explain`] may do, in elements looked at and tests made.
pub const DEFAULT_BUDGET: usize = 48_000_000;

/// Says how often a rule matches or, if it does not, where it comes closest and what is in the way.
///
/// The effort is limited by counting work, not time, so the answer is the same on every machine.
/// The only error is an interruption: a condition that faults is part of the explanation.
pub fn explain(
    rules: &[Rule],
    rule: RuleId,
    graph: &Graph,
    interrupt: &Interrupt,
) -> Result<Explanation, Fault> {
    explain_within(DEFAULT_BUDGET, rules, rule, graph, interrupt)
}

/// Like [`explain`], with another budget of work.
pub fn explain_within(
    budget: usize,
    rules: &[Rule],
    rule: RuleId,
    graph: &Graph,
    interrupt: &Interrupt,
) -> Result<Explanation, Fault> {
    let rule = &rules[rule.index()];
    let Survey { count, counted_all, examples, nearest, certainty } =
        Survey::make(Assessor::new(rule, graph, interrupt), budget)?;
    let describer = |slots: &[u32]| Describer::new(Assessor::new(rule, graph, interrupt), slots);
    let mut notes = describer(&[]).random_notes();
    let obstacles = nearest.as_deref().map(|slots| describer(slots).obstacles()).transpose()?;
    let obstacles = obstacles.unwrap_or_default();
    if let (0, Some(slots)) = (count, &nearest) {
        let bindings = describer(slots).bindings();
        return Ok(Explanation::Miss(Miss { bindings, obstacles, certainty, notes }));
    }
    notes.extend(obstacles.into_iter().map(|fault| Note {
        message: format!("a run may stop with an error at another place: {}", fault.message),
        span: fault.span,
    }));
    let example = |slots: &Vec<u32>| Example {
        bindings: describer(slots).bindings(),
        image: rule.image(graph, &Match(slots[..rule.pattern.positive.slots.end].into())),
    };
    let examples = examples.iter().map(example).collect();
    Ok(Explanation::Matches(Matches { count, counted_all, examples, notes }))
}
