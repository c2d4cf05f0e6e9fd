//! Naming the parts of recursive rules that share no variable with their heads.
//!
//! In `p(X) :- p(Y), q(Y)` the body is true or false whatever `X` is. As an atom of its own it is ground, so a loop
//! through it is seen at once, where calls with ever new variables would never repeat.

use super::analysis::Components;
use super::rules::{Atom, Literal, Origin, Rule, Rules, Variables, variables_of};
use crate::term::Term;

/// Gives each such part a predicate, if the rule's recursion passes through it.
pub fn factor(program: &mut Rules) {
    let calls = Components::of_calls(program, |_| true);
    for index in 0..program.rules.len() {
        let Some(head) = program.rules[index].head.clone() else { continue };
        if !calls.is_cyclic(head.predicate) {
            continue;
        }
        let mut parts = independent_parts(&program.rules[index].body, variables_of(&head.term));
        parts.retain(|part| {
            let mut atoms = part.iter().flat_map(|&position| program.rules[index].body[position].atoms());
            atoms.any(|(_, atom)| calls.together(head.predicate, atom.predicate))
        });
        let mut body: Vec<Option<Literal>> = program.rules[index].body.iter().cloned().map(Some).collect();
        for part in parts {
            let name = format!("$part {}", program.predicates.len()).into();
            let atom = Atom { predicate: program.predicate(&name, 0), term: Term::Atom(name) };
            program.predicates[atom.predicate].origin = Origin::Part;
            let literals = part.iter().filter_map(|&position| body[position].take()).collect();
            body[part[part.len() - 1]] = Some(Literal::Atom(true, atom.clone()));
            program.add(Rule { head: Some(atom), body: literals, ..program.rules[index].clone() });
        }
        program.rules[index].body = body.into_iter().flatten().collect();
    }
}

/// The positions of each group of literals that variables link to each other, and not to the head.
fn independent_parts(body: &[Literal], head: Variables) -> Vec<Vec<usize>> {
    let mut groups: Vec<(Variables, Vec<usize>)> = Vec::new();
    for (position, literal) in body.iter().enumerate() {
        let own = literal.variables();
        let (mut variables, mut positions) = (own.clone(), vec![position]);
        for (more, others) in groups.extract_if(.., |(linked, _)| !linked.is_disjoint(&own)) {
            variables.extend(more);
            positions.extend(others);
        }
        positions.sort_unstable();
        groups.push((variables, positions));
    }
    groups.retain(|(variables, _)| !variables.is_empty() && variables.is_disjoint(&head));
    groups.into_iter().map(|(_, positions)| positions).collect()
}
