//! Choosing a clause's rules: its own, which serves any goal, and shortcuts for the usual cases.
//!
//! A shortcut does in one step what the clause's own rule and the next few would. Where none matches, as when
//! two arguments are one node or a number is a float, the clause's own rule is there.

use portwright_rules::syntax::RuleDecl;

use super::body::{Goal, Plain};
use super::rule::{self, Case, Mode, Path};
use super::sums;
use crate::term::Term;

/// The most functors of a head that shortcuts are made for. Each can double their number.
const MOST_PLACES: usize = 3;

/// A predicate with more clauses gets no shortcuts, and a functor with more arguments is not matched by one.
const MOST_CLAUSES: usize = 64;
const MOST_ARGUMENTS: usize = 32;

/// The rules of one clause, to be tried with `orelse`. Its own is the last.
pub(super) fn rules_of(clauses: &[Plain], place: usize, goal_type: &str, shortcuts: bool) -> Vec<RuleDecl> {
    let clause = &clauses[place];
    let mut rules = Vec::new();
    if shortcuts && clauses.len() <= MOST_CLAUSES {
        for modes in mode_lists(&clause.args) {
            add_shortcuts(clause, modes, goal_type, &mut rules, 0);
        }
        if let Some((otherwise, modes)) = when_test_fails(clauses, place) {
            add_shortcuts(&otherwise, modes, goal_type, &mut rules, 1);
        }
    }
    let case = Case {
        guarded: guarded(clauses, clause, if shortcuts { MOST_PLACES } else { 1 }),
        ..Case::default()
    };
    rules.push(rule::write(clause, goal_type, clause.name.clone(), &case, shortcuts).rule);
    rules
}

fn add_shortcuts(
    clause: &Plain,
    modes: Vec<(Path, Mode)>,
    goal_type: &str,
    rules: &mut Vec<RuleDecl>,
    fewest_sums: usize,
) {
    let mut case = Case { modes, folds: true, ..Case::default() };
    let write = |case: &Case, rules: &[RuleDecl]| {
        rule::write(clause, goal_type, format!("{} shortcut {}", clause.name, rules.len() + 1), case, true)
    };
    let written = write(&case, rules);
    if written.sums_folded >= fewest_sums.max(usize::from(case.modes.is_empty())) {
        rules.push(written.rule);
        if written.integers_read == 2 && case.modes.is_empty() {
            case.is_aliased = true;
            rules.push(write(&case, rules).rule);
        }
    }
}

/// The arguments that tell a clause from the others of its predicate, starting with the one that all are indexed on.
fn guarded(clauses: &[Plain], clause: &Plain, most: usize) -> Vec<usize> {
    let has_functor = |clause: &Plain, place: &usize| !clause.args[*place].is_var();
    let places = (0..clause.args.len()).filter(|place| clauses.len() > 1 && has_functor(clause, place));
    places.take(most).collect()
}

/// Each way to read or write the outermost functors of a head.
fn mode_lists(args: &[Term]) -> Vec<Vec<(Path, Mode)>> {
    let mut places: Vec<(Path, &Term)> =
        args.iter().enumerate().map(|(place, arg)| (vec![place], arg)).collect();
    let (mut lists, mut next, mut taken) = (vec![Vec::new()], 0, 0);
    while let Some((path, term)) = places.get(next).cloned().filter(|_| taken < MOST_PLACES) {
        next += 1;
        if term.is_var() || term.args().len() > MOST_ARGUMENTS {
            continue;
        }
        taken += 1;
        places.extend(
            term.args().iter().enumerate().map(|(place, part)| ([&path[..], &[place]].concat(), part)),
        );
        let extend = |list: Vec<(Path, Mode)>| {
            let is_reached = path.len() == 1 || list.contains(&(path[..path.len() - 1].to_vec(), Mode::Read));
            let with = |mode| [&list[..], &[(path.clone(), mode)]].concat();
            if is_reached { vec![with(Mode::Read), with(Mode::Write)] } else { vec![list] }
        };
        lists = lists.into_iter().flat_map(extend).collect();
    }
    lists
}

/// If a clause starts with a comparison: a clause for when that fails, and the modes that reach its operands.
fn when_test_fails(clauses: &[Plain], place: usize) -> Option<(Plain, Vec<(Path, Mode)>)> {
    let clause = &clauses[place];
    let [Goal::Call { sum: Some(test), .. }, rest @ ..] = &clause.goals[..] else { return None };
    let call = |node_type: &str, sum| Goal::Call {
        node_type: node_type.to_owned(),
        args: Vec::new(),
        passes_cut: false,
        sum,
    };
    let opposite = call("", Some(sums::opposite(test)?));
    if let (Some(Goal::Commit), Some(otherwise)) = (rest.first(), clauses.get(place + 1)) {
        let goals = [&[opposite, Goal::Commit][..], &otherwise.goals].concat();
        return Some((Plain { goals, ..clause.clone() }, Vec::new()));
    }
    // The clause fails whatever else its head asks, so all but the test's operands are left out of that.
    let (mut operands, mut modes): (Vec<_>, _) = (test.variables().collect(), Vec::new());
    let mut unused = (1 << 32..).map(Term::Var);
    let args = (0..)
        .zip(&clause.args)
        .map(|(place, arg)| pare(arg, &mut vec![place], &mut operands, &mut modes, &mut unused))
        .collect();
    (modes.len() <= MOST_PLACES)
        .then(|| (Plain { args, goals: vec![opposite, call("fail/0", None)], ..clause.clone() }, modes))
}

/// A part of a head with new variables for whatever does not lead to the first occurrence of an operand.
fn pare(
    term: &Term,
    path: &mut Path,
    operands: &mut Vec<u64>,
    modes: &mut Vec<(Path, Mode)>,
    unused: &mut impl Iterator<Item = Term>,
) -> Term {
    let is_wanted = path.len() <= MOST_PLACES
        && term.args().len() <= MOST_ARGUMENTS
        && term.variables().any(|number| operands.contains(&number));
    match term {
        Term::Var(number) if is_wanted => {
            operands.retain(|other| other != number);
            term.clone()
        }
        Term::Compound(compound) if is_wanted => {
            modes.push((path.clone(), Mode::Read));
            let mut parts = Vec::new();
            for (place, part) in compound.args.iter().enumerate() {
                path.push(place);
                parts.push(pare(part, path, operands, modes, unused));
                path.pop();
            }
            Term::apply(compound.name.clone(), parts)
        }
        _ => unused.next().unwrap_or_else(Term::nil),
    }
}
