//! Choosing a clause's rules: its own, which serves any goal, and shortcuts for the usual cases.
//!
//! A shortcut does in one step what the clause's own rule and the next few would. Where none matches, as when
//! two arguments are one node or a number is a float, the clause's own rule is there.

use std::sync::Arc;

use portwright_rules::syntax::RuleDecl;

use super::body::{Goal, Plain};
use super::rule::{self, Case, Mode, Path};
use super::{Definition, Encoder, sums, veto};
use crate::term::{NIL, Term};
use crate::{Clause, Predicate};

/// The most functors of a head that shortcuts are made for. Each can double their number.
const MOST_PLACES: usize = 3;

/// A predicate with more clauses gets no shortcuts, and a functor with more arguments is not matched by one.
const MOST_CLAUSES: usize = 64;
const MOST_ARGUMENTS: usize = 32;

/// A term with this many arguments is taken for a record. Vetoes look at its first few, and its functor gets
/// shortcuts of unification for a few of the ways that the program leaves its fields anonymous.
const FEWEST_FIELDS: usize = 3;
const MOST_ATOM_PLACES: usize = 6;
const MOST_SHAPES: usize = 16;

/// The rules of one clause, in the order tried.
pub(super) struct Rules {
    /// Vetoes of all that follow.
    pub clashes: Vec<RuleDecl>,
    pub shortcuts: Vec<RuleDecl>,
    /// A veto of the clause's own rule.
    pub failed_test: Option<RuleDecl>,
    pub own: RuleDecl,
}

impl Encoder<'_> {
    pub(super) fn rules_of(&self, clauses: &[Plain], place: usize, goal_type: &str) -> Rules {
        let clause = &clauses[place];
        let case = Case {
            guarded: guarded(clauses, clause, if self.shortcuts { MOST_PLACES } else { 1 }),
            ..Case::default()
        };
        let own = rule::write(clause, goal_type, clause.name.clone(), &case, self.shortcuts).rule;
        let mut rules = Rules { clashes: Vec::new(), shortcuts: Vec::new(), failed_test: None, own };
        if !self.shortcuts || clauses.len() > MOST_CLAUSES {
            return rules;
        }
        let decided = self.with_branch_decided(clause);
        rules.shortcuts.extend(reusing(clause, goal_type).filter(|_| decided.is_empty()));
        for modes in mode_lists(&clause.args) {
            for branch in &decided {
                add_shortcuts(branch, modes.clone(), goal_type, &mut rules.shortcuts, 1);
            }
            add_shortcuts(clause, modes, goal_type, &mut rules.shortcuts, 0);
        }
        match else_branch(clauses, place) {
            Some(otherwise) => add_shortcuts(&otherwise, Vec::new(), goal_type, &mut rules.shortcuts, 1),
            None => rules.failed_test = failed_test(clause, goal_type),
        }
        // The last clause leaves no choice point, so there is less to save.
        if place + 1 < clauses.len() {
            rules.clashes = veto::clashes(clause, goal_type, &self.atom_places);
        }
        rules
    }

    /// If a body starts with an if-then-else on one comparison: the clause with each branch in place of that.
    fn with_branch_decided(&self, clause: &Plain) -> Vec<Plain> {
        let decide = || {
            let [Goal::Call { node_type, args, sum: None, .. }, rest @ ..] = &clause.goals[..] else {
                return None;
            };
            let called = Predicate::new(node_type.rsplit_once('/')?.0, args.len());
            let Definition::Rules(branches, _) = self.predicates.get(&called)? else { return None };
            let [then, otherwise] = &branches[..] else { return None };
            let (opposite, [Goal::Commit, goals @ ..]) = opposite_test(then)? else { return None };
            // Only a clause's own branches share its variables.
            Arc::ptr_eq(&then.variable_names, &clause.variable_names).then_some(())?;
            let inline = |test: Goal, goals: &[Goal]| Plain {
                goals: [&[test], goals, rest].concat(),
                ..clause.clone()
            };
            Some(vec![
                inline(then.goals[0].clone(), goals),
                inline(call("", Some(opposite)), &otherwise.goals),
            ])
        };
        decide().unwrap_or_default()
    }

    /// Notes the shapes of a clause's terms, which decide what vetoes and rules of unification are worth having.
    pub(super) fn note_shapes(&mut self, clause: &Clause, is_anonymous: impl Fn(u64) -> bool) {
        let goals = clause.body.iter().flat_map(crate::prolog::goals);
        let data = std::iter::once(&clause.head).chain(goals).flat_map(Term::args).flat_map(Term::subterms);
        for term in data
            .filter(|term| self.shortcuts && (FEWEST_FIELDS..=MOST_ARGUMENTS).contains(&term.args().len()))
        {
            let places = |wanted: &dyn Fn(&Term) -> bool| -> Vec<_> {
                (0..term.args().len()).filter(|place| wanted(&term.args()[*place])).collect()
            };
            self.atom_places.extend(
                places(&|arg| arg.as_atom().is_some_and(|name| name != NIL))
                    .into_iter()
                    .filter(|place| *place < MOST_ATOM_PLACES),
            );
            let anonymous = places(&|arg| matches!(arg, Term::Var(number) if is_anonymous(*number)));
            if let Some(functor) =
                Predicate::of(term).filter(|functor| (2..functor.arity).contains(&anonymous.len()))
            {
                let shapes = self.anonymous.entry(functor).or_default();
                if shapes.len() < MOST_SHAPES && !shapes.contains(&anonymous) {
                    shapes.push(anonymous);
                }
            }
        }
    }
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

/// The shortcut for a head that reads one compound and writes another of the same functor, as most clauses
/// that map a list do. Where the first is then dead, the second takes its place and leaves no garbage.
fn reusing(clause: &Plain, goal_type: &str) -> Option<RuleDecl> {
    let modes = mode_lists(&clause.args).into_iter().next()?;
    let functor = |path: &Path| {
        Predicate::of(&clause.args[path[0]]).filter(|functor| functor.arity > 0 && path.len() == 1)
    };
    let (read, _) = modes.first()?;
    let wanted = functor(read)?;
    modes.iter().find(|(path, mode)| *mode == Mode::Write && functor(path).as_ref() == Some(&wanted))?;
    let case = Case { consumed: Some(read[0]), modes, folds: true, ..Case::default() };
    let written = rule::write(clause, goal_type, format!("{} shortcut 1", clause.name), &case, true);
    Some(written.rule)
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
            // The first functor of a head is most often an input, and those of later arguments outputs.
            let order = if path.len() == 1 && taken > 1 {
                [Mode::Write, Mode::Read]
            } else {
                [Mode::Read, Mode::Write]
            };
            if is_reached { order.map(with).into() } else { vec![list] }
        };
        lists = lists.into_iter().flat_map(extend).collect();
    }
    lists
}

/// If a clause starts with a comparison: the opposite one, and the goals that follow.
fn opposite_test(clause: &Plain) -> Option<(Term, &[Goal])> {
    let [Goal::Call { sum: Some(test), .. }, rest @ ..] = &clause.goals[..] else { return None };
    Some((sums::opposite(test)?, rest))
}

fn call(node_type: &str, sum: Option<Term>) -> Goal {
    Goal::Call { node_type: node_type.to_owned(), args: Vec::new(), passes_cut: false, sum }
}

/// If a branch's condition is one comparison: the `else`, with the opposite comparison as its own condition.
fn else_branch(clauses: &[Plain], place: usize) -> Option<Plain> {
    let (opposite, [Goal::Commit, ..]) = opposite_test(&clauses[place])? else { return None };
    let goals = [&[call("", Some(opposite)), Goal::Commit][..], &clauses.get(place + 1)?.goals].concat();
    Some(Plain { goals, ..clauses[place].clone() })
}

/// The veto for where the comparison that a clause starts with does not hold, whatever else its head asks.
fn failed_test(clause: &Plain, goal_type: &str) -> Option<RuleDecl> {
    let (opposite, _) = opposite_test(clause)?;
    let (mut operands, mut modes): (Vec<_>, _) = (opposite.variables().collect(), Vec::new());
    let mut unused = (1 << 32..).map(Term::Var);
    let args = (0..)
        .zip(&clause.args)
        .map(|(place, arg)| pare(arg, &mut vec![place], &mut operands, &mut modes, &mut unused))
        .collect();
    let pared = Plain { args, goals: vec![call("", Some(opposite)), call("fail/0", None)], ..clause.clone() };
    let case = Case { folds: true, modes, ..Case::default() };
    let written = (case.modes.len() <= MOST_PLACES)
        .then(|| rule::write(&pared, goal_type, String::new(), &case, true))?;
    (written.sums_folded > 0)
        .then(|| veto::of_left_side(format!("{} test fails", clause.name), written.rule.left))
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
