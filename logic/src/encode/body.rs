//! Making a clause *plain*: a head and a list of goals, with each control construct a predicate of its own.

use std::sync::Arc;

use indexmap::IndexSet;
use portwright_rules::Span;
use rustc_hash::FxHashMap;

use super::{Definition, Encoder, Scope, sums};
use crate::graph::goal_type_name;
use crate::syntax::{Style, variable_name, write};
use crate::term::{Term, deeper};
use crate::{Clause, Predicate};

/// The built-ins that call arguments, with the places of those.
const META: [(&str, usize, &[usize]); 4] =
    [("findall", 3, &[1]), ("findall", 4, &[1]), ("catch", 3, &[0, 2]), ("call", 1, &[0])];

/// The most subterms of a control construct that its goals are labelled with.
const MOST_IN_LABEL: usize = 60;

#[derive(Clone, Debug)]
pub(super) struct Plain {
    /// The name of its rule.
    pub name: String,
    pub doc: String,
    pub span: Span,
    pub variable_names: Arc<[(String, u64)]>,
    pub args: Vec<Term>,
    pub goals: Vec<Goal>,
    /// Whether it is a branch of a clause, and its cuts go back to where its goal's `to` says.
    pub inherits_cut: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Goal {
    Call {
        node_type: String,
        args: Vec<Term>,
        /// Whether it is a branch that needs to know how far a cut goes back.
        passes_cut: bool,
        /// The arithmetic that it does, if a rule could do that on integers.
        sum: Option<Term>,
    },
    Unify(Term, Term),
    Cut,
    /// The end of a condition.
    Commit,
}

/// The clause that is being made plain.
struct Whole {
    name: String,
    span: Span,
    scope: Scope,
    variable_names: Arc<[(String, u64)]>,
    occurrences: FxHashMap<u64, usize>,
    next_variable: u64,
    branches: usize,
}

/// A branch: a condition to commit to, if it has one, and a body.
type Branch<'t> = (Option<&'t Term>, &'t Term);

fn is_control(goal: &Term) -> bool {
    matches!(goal.parts(), Some(("," | ";" | "->" | "*->" | "forall", [_, _]) | ("\\+", [_]) | ("!", [])))
}

/// The parts of a control construct through which a cut reaches its clause.
fn transparent_parts(goal: &Term) -> &[Term] {
    match goal.parts() {
        Some(("," | ";", parts @ [_, _])) => parts,
        Some(("->" | "*->" | ":", [_, then])) => std::slice::from_ref(then),
        _ => &[],
    }
}

fn has_cut(body: &Term) -> bool {
    body.as_atom() == Some("!") || deeper(|| transparent_parts(body).iter().any(has_cut))
}

/// Whether a term can be compiled as a body. If not, calling it is an error that must wait until then.
fn is_body(term: &Term) -> bool {
    match term {
        Term::Number(_) | Term::Str(_) => false,
        _ if matches!(term.parts(), Some(("forall", _))) => true,
        _ => !is_control(term) || deeper(|| term.args().iter().all(is_body)),
    }
}

impl Encoder<'_> {
    pub(super) fn make_plain(&mut self, clause: &Clause, name: String, scope: Scope) -> Plain {
        let mut occurrences = FxHashMap::default();
        let variables = clause
            .subterms()
            .filter_map(|term| if let Term::Var(number) = term { Some(*number) } else { None });
        variables.for_each(|number| *occurrences.entry(number).or_default() += 1);
        self.note_shapes(clause, |number| occurrences[&number] == 1);
        let mut whole = Whole {
            name: name.clone(),
            span: clause.span,
            scope,
            variable_names: clause.names.clone().into(),
            next_variable: occurrences.keys().max().map_or(0, |last| last + 1),
            occurrences,
            branches: 0,
        };
        clause.head.args().iter().for_each(|arg| self.mention(arg, usize::MAX));
        let mut goals = Vec::new();
        clause.body.iter().for_each(|body| self.add_goals(body, &mut whole, &mut goals));
        let doc = format!("{}.", self.shown(&clause.term(), &whole));
        Plain {
            name,
            doc,
            span: clause.span,
            variable_names: whole.variable_names,
            args: clause.head.args().to_vec(),
            goals,
            inherits_cut: false,
        }
    }

    fn shown(&self, term: &Term, whole: &Whole) -> String {
        let unnamed =
            term.variables().filter(|number| whole.variable_names.iter().all(|named| named.1 != *number));
        let name = |number| match whole.occurrences.get(&number) {
            Some(1) => ("_".to_owned(), number),
            _ => (format!("_{}", variable_name(number)), number),
        };
        let names: Vec<_> = whole.variable_names.iter().cloned().chain(unnamed.map(name)).collect();
        write(term, &self.program.dialect.operators, &Style { spaced: true, names: &names, ..Style::WRITEQ })
    }

    fn add_goals(&mut self, body: &Term, whole: &mut Whole, goals: &mut Vec<Goal>) {
        for goal in body.operands(",") {
            deeper(|| self.add_goal(goal, whole, goals));
        }
    }

    fn add_goal(&mut self, goal: &Term, whole: &mut Whole, goals: &mut Vec<Goal>) {
        let (truth, failure) = (Term::atom("true"), Term::atom("fail"));
        let Some(predicate) = Predicate::of(goal).filter(|_| is_body(goal)) else {
            return goals.push(self.call(&Predicate::new("call", 1), vec![goal.clone()], whole.scope));
        };
        let is_own = whole.scope == Scope::Program && self.program.predicates.contains_key(&predicate);
        let negated;
        let branches: Vec<Branch<'_>> = match (predicate.name.as_str(), goal.args()) {
            ("true", []) => return,
            ("!", []) => return goals.push(Goal::Cut),
            (":", [_, inner]) => return self.add_goals(inner, whole, goals),
            ("=", [a, b]) => {
                [a, b].into_iter().for_each(|side| self.mention(side, usize::MAX));
                return goals.push(Goal::Unify(a.clone(), b.clone()));
            }
            (";", [soft, otherwise]) if matches!(soft.parts(), Some(("*->", [_, _]))) => {
                return self.add_soft_if(&soft.args()[0], &soft.args()[1], otherwise, whole, goals);
            }
            ("*->", [condition, then]) => {
                self.add_opaque(condition, whole, goals);
                return self.add_goals(then, whole, goals);
            }
            (";", [first, otherwise]) => match first.parts() {
                Some(("->", [condition, then])) => vec![(Some(condition), then), (None, otherwise)],
                _ => vec![(None, first), (None, otherwise)],
            },
            ("->", [condition, then]) => vec![(Some(condition), then)],
            ("\\+", [condition]) => vec![(Some(condition), &failure), (None, &truth)],
            ("forall", [condition, action]) if !is_own => {
                negated = Term::conjunction([condition.clone(), Term::new("\\+", [action.clone()])]);
                vec![(Some(&negated), &failure), (None, &truth)]
            }
            (name, args) => {
                let called = META
                    .iter()
                    .find(|meta| !is_own && (meta.0, meta.1) == (name, args.len()))
                    .map_or(&[][..], |meta| meta.2);
                let mut args = args.to_vec();
                called.iter().for_each(|place| args[*place] = self.as_goal_term(&args[*place], whole));
                return goals.push(self.sum_or_call(goal, &predicate, args, whole.scope));
            }
        };
        let passes_cut = has_cut(goal);
        let (predicate, args) = self.branch_out(goal, &branches, passes_cut, whole);
        goals.push(Goal::Call {
            node_type: goal_type_name(&predicate.name, predicate.arity),
            args,
            passes_cut,
            sum: None,
        });
    }

    /// Adds goals whose cuts reach no further than they do.
    fn add_opaque(&mut self, body: &Term, whole: &mut Whole, goals: &mut Vec<Goal>) {
        if has_cut(body) {
            let (predicate, args) = self.branch_out(body, &[(None, body)], false, whole);
            goals.push(Goal::Call {
                node_type: goal_type_name(&predicate.name, predicate.arity),
                args,
                passes_cut: false,
                sum: None,
            });
        } else {
            self.add_goals(body, whole, goals);
        }
    }

    /// A bag outlives backtracking, so it can tell that the condition has had a solution.
    fn add_soft_if(
        &mut self,
        condition: &Term,
        then: &Term,
        otherwise: &Term,
        whole: &mut Whole,
        goals: &mut Vec<Goal>,
    ) {
        let bag = Term::Var(whole.next_variable);
        whole.occurrences.insert(whole.next_variable, 3);
        whole.next_variable += 1;
        let first = Term::conjunction([
            Term::new("call", [condition.clone()]),
            Term::new("$bag_note", [bag.clone()]),
            then.clone(),
        ]);
        let second = Term::conjunction([
            Term::new("$bag_close", [bag.clone(), Term::nil(), Term::nil()]),
            otherwise.clone(),
        ]);
        self.add_goals(
            &Term::conjunction([Term::new("$bag_open", [bag]), Term::new(";", [first, second])]),
            whole,
            goals,
        );
    }

    /// A term that calls the same as this one, but by rules and from the same scope.
    fn as_goal_term(&mut self, goal: &Term, whole: &mut Whole) -> Term {
        let is_hidden = whole.scope == Scope::Library
            && Predicate::of(goal).is_some_and(|it| self.program.predicates.contains_key(&it));
        if !(is_hidden || is_control(goal) && is_body(goal)) {
            return goal.clone();
        }
        let (predicate, args) = self.branch_out(goal, &[(None, goal)], false, whole);
        self.functors.extend(Some(predicate.clone()).filter(|functor| functor.arity > 0));
        Term::apply(predicate.name, args)
    }

    /// A short construct as it is written, with `_` before just those variables that are not `shared`.
    fn label(&self, construct: &Term, shared: &IndexSet<u64>, whole: &Whole) -> Option<String> {
        if construct.subterms().nth(MOST_IN_LABEL).is_some() {
            return None;
        }
        let name = |number: u64| {
            let given =
                whole.variable_names.iter().find(|named| named.1 == number && !named.0.starts_with('_'));
            let name = given.map_or_else(|| format!("V_{number}"), |named| named.0.clone());
            (if shared.contains(&number) { name } else { format!("_{name}") }, number)
        };
        let names: Vec<_> = construct.variables().map(name).collect();
        Some(write(
            construct,
            &self.program.dialect.operators,
            &Style { spaced: true, names: &names, ..Style::WRITEQ },
        ))
    }

    /// Makes a predicate whose clauses are the branches of `construct`, and gives it with the arguments to call it with.
    fn branch_out(
        &mut self,
        construct: &Term,
        branches: &[Branch<'_>],
        inherits_cut: bool,
        whole: &mut Whole,
    ) -> (Predicate, Vec<Term>) {
        let mut inside = FxHashMap::<u64, usize>::default();
        construct.variables().for_each(|number| *inside.entry(number).or_default() += 1);
        let shared: IndexSet<_> = construct
            .variables()
            .filter(|number| whole.occurrences.get(number) != inside.get(number))
            .collect();
        let label = self.label(construct, &shared, whole);
        let args: Vec<_> = shared.into_iter().map(Term::Var).collect();
        whole.branches += 1;
        let predicate = Predicate::new(format!("{}.{}", whole.name, whole.branches), args.len());
        self.labels.extend(label.map(|label| (predicate.clone(), label)));
        let mut clauses = Vec::new();
        for (&(condition, body), letter) in branches.iter().zip('a'..) {
            let mut goals = Vec::new();
            if let Some(condition) = condition {
                self.add_opaque(condition, whole, &mut goals);
                goals.push(Goal::Commit);
            }
            self.add_goals(body, whole, &mut goals);
            let written = condition
                .map_or_else(|| body.clone(), |condition| Term::new("->", [condition.clone(), body.clone()]));
            clauses.push(Plain {
                name: format!("{}{letter}", predicate.name),
                doc: format!("A branch of `{}`: {}", whole.name, self.shown(&written, whole)),
                span: whole.span,
                variable_names: Arc::clone(&whole.variable_names),
                args: args.clone(),
                goals,
                inherits_cut,
            });
        }
        self.predicates.insert(predicate.clone(), Definition::Rules(clauses, Scope::Library));
        (predicate, args)
    }

    fn call(&mut self, predicate: &Predicate, args: Vec<Term>, scope: Scope) -> Goal {
        args.iter().for_each(|arg| self.mention(arg, usize::MAX));
        self.note_call(&predicate.name);
        Goal::Call { node_type: self.goal_type(predicate, scope), args, passes_cut: false, sum: None }
    }

    /// With shortcuts, each shape of arithmetic goal is a predicate, so that it can have a shortcut of its own.
    fn sum_or_call(&mut self, goal: &Term, predicate: &Predicate, args: Vec<Term>, scope: Scope) -> Goal {
        if !(self.shortcuts && sums::is_sum(goal)) {
            return self.call(predicate, args, scope);
        }
        let variables: IndexSet<_> = goal.variables().collect();
        let shape = goal.map_variables(&mut |number| {
            Term::Var(variables.get_index_of(&number).unwrap_or_default() as u64)
        });
        let names: Arc<[_]> =
            (0..variables.len() as u64).map(|number| (variable_name(number), number)).collect();
        let text = write(&shape, &Default::default(), &Style { names: &names, ..Style::WRITEQ });
        let own = Predicate::new(format!("$({text})"), variables.len());
        if !self.predicates.contains_key(&own) {
            let mut native = self.call(predicate, shape.args().to_vec(), scope);
            if let Goal::Call { sum, .. } = &mut native {
                *sum = Some(shape);
            }
            let args = own.general_head().args().to_vec();
            let plain = Plain {
                name: own.name.to_string(),
                doc: text,
                span: Span::NONE,
                variable_names: names,
                args,
                goals: vec![native],
                inherits_cut: false,
            };
            self.predicates.insert(own.clone(), Definition::Rules(vec![plain], Scope::Library));
        }
        let args = variables.into_iter().map(Term::Var).collect();
        Goal::Call {
            node_type: goal_type_name(&own.name, own.arity),
            args,
            passes_cut: false,
            sum: Some(goal.clone()),
        }
    }
}
