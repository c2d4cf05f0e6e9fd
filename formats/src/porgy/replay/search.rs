//! Finding the match, and the random draws, with which a rule makes a stored step.

use std::sync::Arc;

use portwright_graphs::{Delta, Serial, Snapshot, Value};
use portwright_rules::{Chance, MatchImage, Matcher, Rewriter, RuleId};
use rustc_hash::FxHashSet;

use super::Replayer;
use super::compare::{Comparison, Pairing, Undirected};
use super::state::State;
use crate::porgy::attributes::AttrId;
use crate::porgy::rule::{Rule, Setting};

/// The most matches that are tried for one step.
const MAX_MATCHES: usize = 20_000;
/// The most edges that one step may reroute.
const MAX_EDGES: usize = 10_000_000;
/// How often a rule with a random condition is asked for its matches.
const GAMBLES: usize = 200;
/// The range of a draw. It leaves out 0, which a formula may divide by.
const DRAWS: [f64; 2] = [f64::EPSILON, 1.0 - f64::EPSILON];

/// How a rule makes a step.
pub struct Found {
    pub at: MatchImage,
    pub draws: Vec<Value>,
    pub pairing: Pairing,
}

/// How near a rule comes to making a step, from furthest to nearest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Miss {
    NoMatch,
    Shape,
    Values,
}

/// One stored step.
pub struct Search<'a> {
    replayer: &'a Replayer<'a>,
    rule: RuleId,
    /// The parent, with just the nodes that the step replaced in P and all others in Q.
    parent: State,
    child: &'a State,
    changes: &'a Delta,
    survivors: FxHashSet<Serial>,
    undirected: Undirected,
    /// The compared attributes that the rule draws at random, and the others.
    drawn: Vec<AttrId>,
    certain: Vec<AttrId>,
}

impl<'a> Search<'a> {
    /// `changes` take `parent` to `child`. Directions count only if the parent `is_as_stored`.
    pub fn new(
        replayer: &'a Replayer,
        (id, rule): (RuleId, &Rule),
        parent: &State,
        (child, changes): &'a (State, Delta),
        is_as_stored: bool,
    ) -> Self {
        let replaced: FxHashSet<_> = changes.removed_nodes.iter().map(|node| node.serial).collect();
        let survivors = parent.nodes.values().copied().filter(|node| !replaced.contains(node)).collect();
        let mut parent = parent.clone();
        parent.set(true, |node| replaced.contains(&node));
        parent.set(false, |node| !replaced.contains(&node));
        let undirected = match () {
            () if !is_as_stored => Undirected::All,
            () if rule.wires.is_empty() => Undirected::None,
            () => Undirected::Wired,
        };
        let is_drawn = |attr: &AttrId| {
            let is_random = |setting: &Setting| matches!(setting, Setting::Formula(term) if term.is_random());
            rule.settings.iter().any(|((_, set), setting)| set == attr && is_random(setting))
        };
        let attributes = &replayer.project.attributes;
        let (drawn, certain) =
            attributes.ids().filter(|attr| attributes[*attr].is_compared).partition(is_drawn);
        Self { replayer, rule: id, parent, child, changes, survivors, undirected, drawn, certain }
    }

    pub fn run(&self) -> Result<Found, Miss> {
        let (program, mut graph) = (&self.replayer.program, self.parent.snapshot.graph().clone());
        let (rule, mut outcome) = (program.rule(self.rule), Err(Miss::NoMatch));
        if rule.node_names().len() != self.changes.removed_nodes.len() {
            return outcome;
        }
        let mut matcher =
            Matcher::new(Arc::clone(program.rules()), &mut graph, self.replayer.interrupt.clone());
        let (mut chance, mut tried) = (Chance::new(0), 0);
        for _ in 0..if rule.matches_at_random() { GAMBLES } else { 1 } {
            let searched = matcher.for_each(self.rule, &mut graph, &mut chance, |graph, _, found| {
                let nearest = outcome.as_ref().err().copied().unwrap_or(Miss::NoMatch);
                outcome = self.attempt(rule.image(graph, found)).map_err(|miss| miss.max(nearest));
                tried += 1;
                outcome.is_err() && tried < MAX_MATCHES && !self.replayer.interrupt.is_raised()
            });
            if outcome.is_ok() || searched.is_err() || tried >= MAX_MATCHES {
                break;
            }
        }
        outcome
    }

    fn attempt(&self, at: MatchImage) -> Result<Found, Miss> {
        let mut made = self.parent.snapshot.clone();
        let (delta, draws) =
            self.replayer.rewrite(&mut made, self.rule, &at, Chance::new(0)).ok_or(Miss::Shape)?;
        let Some(pairing) = self.compare(&made, &delta, &self.certain, |it| it.pairing()) else {
            return Err(self
                .compare(&made, &delta, &[], |it| it.pairing())
                .map_or(Miss::Shape, |_| Miss::Values));
        };
        if self.drawn.is_empty() {
            return Ok(Found { at, draws, pairing });
        }
        let draws = self.fit_draws(&at, &pairing, draws.len()).ok_or(Miss::Values)?;
        let all = [&self.certain[..], &self.drawn].concat();
        let pairing =
            self.compare_with(&at, &draws, &all, |it| it.pairing()).flatten().ok_or(Miss::Values)?;
        Ok(Found { at, draws: draws.into_iter().map(Value::Float).collect(), pairing })
    }

    /// PORGY does not store its draws, so each in turn is bisected to bring the value it sways to the stored one.
    fn fit_draws(&self, at: &MatchImage, pairing: &Pairing, count: usize) -> Option<Vec<f64>> {
        let mut draws = vec![0.5; count];
        for index in 0..count {
            let mut errors = |draw| {
                draws[index] = draw;
                let numbers = self.compare_with(at, &draws, &self.drawn, |it| it.numbers(pairing))?;
                Some(numbers.into_iter().map(|(ours, stored)| ours - stored).collect::<Vec<_>>())
            };
            let [mut low, mut high] = DRAWS;
            let (at_low, at_high) = (errors(low)?, errors(high)?);
            let Some(swayed) = at_low.iter().zip(&at_high).position(|(low, high)| low != high) else {
                continue;
            };
            for _ in 0..f64::MANTISSA_DIGITS {
                let middle = f64::midpoint(low, high);
                let is_too_low = (*errors(middle)?.get(swayed)? < 0.0) == (at_low[swayed] < at_high[swayed]);
                *(if is_too_low { &mut low } else { &mut high }) = middle;
            }
        }
        Some(draws)
    }

    fn compare_with<T>(
        &self,
        at: &MatchImage,
        draws: &[f64],
        attrs: &[AttrId],
        ask: impl FnOnce(&Comparison) -> T,
    ) -> Option<T> {
        let (mut made, chance) = (
            self.parent.snapshot.clone(),
            Chance::playing(draws.iter().copied().map(Value::Float).collect()),
        );
        let (delta, _) = self.replayer.rewrite(&mut made, self.rule, at, chance)?;
        Some(self.compare(&made, &delta, attrs, ask))
    }

    fn compare<T>(
        &self,
        made: &Snapshot,
        delta: &Delta,
        attrs: &[AttrId],
        ask: impl FnOnce(&Comparison) -> T,
    ) -> T {
        let (ours, stored) = ((made.graph(), delta), (self.child.snapshot.graph(), self.changes));
        let (replayer, survivors, undirected) = (self.replayer, &self.survivors, self.undirected);
        ask(&Comparison { replayer, ours, stored, survivors, attrs, undirected })
    }
}

impl Replayer<'_> {
    /// Applies a rule with our engine, and gives its changes and draws unless it faults or does not match.
    pub fn rewrite(
        &self,
        state: &mut Snapshot,
        rule: RuleId,
        at: &MatchImage,
        mut chance: Chance,
    ) -> Option<(Delta, Vec<Value>)> {
        let rule = self.program.rule(rule);
        let found = rule.locate(state.graph(), at, |node| state.find(node)).ok()??;
        let ((applied, draws), delta) = state.change(|graph| {
            chance.recording(|chance| Rewriter::new(MAX_EDGES).apply(rule, &found, graph, chance))
        });
        applied.ok().map(|()| (delta, draws))
    }
}
