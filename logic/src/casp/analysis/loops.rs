//! Which atoms can depend on themselves, and through how many negations.

use rustc_hash::FxHashSet;

use super::descent::{self, Guards};
use super::{Components, Kind};
use crate::casp::rules::{Atom, Literal, Rules};
use crate::term::{Term, deeper};

/// A call of a predicate with more rules than this is taken to reach all of them.
const MAX_RULES_COMPARED: usize = 200;

/// An atom in the body of a rule that has a head.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub rule: usize,
    /// Its place in the body.
    pub position: usize,
    pub sign: bool,
    pub caller: &'a Atom,
    pub callee: &'a Atom,
}

/// Which rule can lead to which. After the rules comes a node for each predicate, which leads to its rules.
struct Dependencies {
    /// From, to, and the call that it stands for.
    arcs: Vec<(usize, usize, Option<usize>)>,
    components: Components,
}

impl Dependencies {
    fn new(program: &Rules, calls: &[Call]) -> Self {
        let hub = |predicate: usize| program.rules.len() + predicate;
        let callers: FxHashSet<usize> = calls.iter().map(|call| call.rule).collect();
        let callers_of =
            |rules: &[usize]| rules.iter().copied().filter(|rule| callers.contains(rule)).collect();
        let rules: Vec<Vec<usize>> = program.predicates.values().map(|it| callers_of(&it.rules)).collect();
        let mut arcs = Vec::new();
        for (predicate, rules) in rules.iter().enumerate() {
            arcs.extend(rules.iter().map(|&rule| (hub(predicate), rule, None)));
        }
        for (index, call) in calls.iter().enumerate() {
            let rules = &rules[call.callee.predicate];
            if rules.len() > MAX_RULES_COMPARED {
                arcs.push((call.rule, hub(call.callee.predicate), Some(index)));
            } else {
                let reached = rules.iter().filter(|&&rule| {
                    program.rules[rule]
                        .head
                        .as_ref()
                        .is_some_and(|head| may_unify(&head.term, &call.callee.term))
                });
                arcs.extend(reached.map(|&rule| (call.rule, rule, Some(index))));
            }
        }
        let components = Components::new(hub(rules.len()), arcs.iter().map(|&(from, to, _)| (from, to)));
        arcs.retain(|&(from, to, _)| components.together(from, to));
        Self { arcs, components }
    }
}

fn may_unify(a: &Term, b: &Term) -> bool {
    match (a, b) {
        (Term::Var(_), _) | (_, Term::Var(_)) => true,
        (Term::Compound(a), Term::Compound(b)) => {
            a.name == b.name
                && a.args.len() == b.args.len()
                && deeper(|| a.args.iter().zip(&b.args).all(|(a, b)| may_unify(a, b)))
        }
        _ => a == b,
    }
}

fn all_calls(program: &Rules) -> Vec<Call<'_>> {
    let mut calls = Vec::new();
    for (index, rule) in program.rules.iter().enumerate() {
        for (position, literal) in rule.body.iter().enumerate() {
            if let (Some(caller), Literal::Atom(sign, callee)) = (&rule.head, literal) {
                calls.push(Call { rule: index, position, sign: *sign, caller, callee });
            }
        }
    }
    calls
}

/// Those of `calls` that may lie on a cycle of ground atoms.
fn looping<'a>(program: &Rules, mut calls: Vec<Call<'a>>, guards: Guards) -> Vec<Call<'a>> {
    loop {
        let dependencies = Dependencies::new(program, &calls);
        let mut cyclic: Vec<usize> = dependencies.arcs.iter().filter_map(|arc| arc.2).collect();
        cyclic.dedup();
        calls = cyclic.into_iter().map(|index| calls[index]).collect();
        let before = calls.len();
        calls = descent::without_descents(program, calls, guards);
        if calls.len() == before {
            return calls;
        }
    }
}

/// The kind of each predicate.
pub fn kinds(program: &Rules) -> Vec<Kind> {
    let has_only_facts = |predicate| {
        program
            .rules_of(predicate)
            .all(|(head, rule)| rule.body.is_empty() && head.term.variables().next().is_none())
    };
    let mut kinds: Vec<Kind> = (0..program.predicates.len())
        .map(|it| if has_only_facts(it) { Kind::Facts } else { Kind::Plain })
        .collect();
    let calls = looping(program, all_calls(program), Guards::Earlier);
    let arcs = calls.iter().map(|call| (call.caller.predicate, call.callee.predicate));
    let components = Components::new(kinds.len(), arcs);
    let negated: FxHashSet<usize> = calls
        .iter()
        .filter(|call| !call.sign)
        .map(|call| components.of_node[call.caller.predicate])
        .collect();
    for call in &calls {
        let is_choice = negated.contains(&components.of_node[call.caller.predicate]);
        kinds[call.caller.predicate] = if is_choice { Kind::Choice } else { Kind::Loop };
    }
    kinds
}

/// Rules without which no odd loop is left. A program that has none has a stable model (Fages, 1994), so a
/// partial model that settles these rules extends to one.
pub fn odd_rules(program: &Rules) -> Vec<usize> {
    let mut calls = all_calls(program);
    let denies_itself = calls.iter().filter(|call| !call.sign && call.caller == call.callee);
    let mut odd: FxHashSet<usize> = denies_itself.map(|call| call.rule).collect();
    calls.retain(|call| !odd.contains(&call.rule));
    let calls = looping(program, calls, Guards::All);
    let Dependencies { arcs, components } = Dependencies::new(program, &calls);

    // Colour the nodes so that a negation changes the colour. An odd loop has an arc that breaks this.
    let mut leaving = vec![Vec::new(); components.of_node.len()];
    for (from, to, call) in arcs {
        leaving[from].push((to, call.is_some_and(|call| !calls[call].sign)));
    }
    let mut colours = vec![None; leaving.len()];
    for root in 0..program.rules.len() {
        if colours[root].is_some() {
            continue;
        }
        colours[root] = Some(false);
        let mut pending = vec![(root, false)];
        while let Some((from, colour)) = pending.pop() {
            for &(to, negated) in &leaving[from] {
                let wanted = colour != negated;
                match colours[to] {
                    None => {
                        colours[to] = Some(wanted);
                        pending.push((to, wanted));
                    }
                    Some(given) if given != wanted => {
                        _ = odd.insert(if from < program.rules.len() { from } else { to })
                    }
                    Some(_) => {}
                }
            }
        }
    }
    let mut odd: Vec<usize> = odd.into_iter().collect();
    odd.sort_unstable();
    odd
}
