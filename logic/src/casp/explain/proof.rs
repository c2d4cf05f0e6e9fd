//! Reading an answer's proof out of the graph, as a partial model and a justification.
//!
//! A proof is a list of proofs, or one of these:
//!
//! | Term | Meaning |
//! |---|---|
//! | `proved(Sign, Atom, Proof)` | a literal, by a rule or a dual |
//! | `leaf(How, Sign, Atom)` | a literal that needs no proof here |
//! | `test(Sign, Test)` | a built-in |
//! | `check(Number, Proof)` | a check |
//! | `sealed(Proof, Notes)` | a copy, with the constraints that its variables had |

use indexmap::IndexSet;
use portwright_graphs::NodeId;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::wording::wording;
use super::{Justification, Line, Reason};
use crate::casp::notation::Notation;
use crate::casp::rules::{Origin, Rules, Variables, variables_of};
use crate::casp::translate::Check;
use crate::graph::{Terms, Trees};
use crate::term::{CONS, Term};

/// Walks a proof.
pub struct Reader<'a> {
    program: &'a Rules,
    checks: &'a [Check],
    terms: Terms<'a>,
    trees: Trees<'a>,
    notation: Notation<'a>,
    /// The variables of the bindings, whose constraints the answer states once.
    reported: Variables,
    /// The constraints on each set of variables that a literal has.
    notes: FxHashMap<Variables, Term>,
    /// The literals met in copies, with their variables named afresh.
    copied: FxHashSet<String>,
    pub model: IndexSet<String, FxBuildHasher>,
    pub justification: Option<Justification>,
}

/// Where a part of a proof stands.
#[derive(Clone, Copy, Default)]
struct Place {
    parent: Option<usize>,
    is_copy: bool,
}

impl<'a> Reader<'a> {
    pub fn new(
        (program, checks): (&'a Rules, &'a [Check]),
        terms: Terms<'a>,
        notation: Notation<'a>,
        reported: Variables,
        justify: bool,
    ) -> Self {
        Self {
            program,
            checks,
            terms,
            trees: Trees::new(terms),
            notation,
            reported,
            notes: FxHashMap::default(),
            copied: FxHashSet::default(),
            model: IndexSet::default(),
            justification: justify.then(Justification::default),
        }
    }

    pub fn take_notes(&mut self, notes: NodeId) {
        for note in self.trees.of(notes).list_items().0 {
            if let [variables, constraints] = note.args() {
                self.notes.insert(variables_of(variables), constraints.clone());
            }
        }
    }

    pub fn read(&mut self, proof: NodeId) {
        let terms = self.terms;
        let is_true = |sign: NodeId| terms.is(sign, "true", 0);
        let mut pending = vec![(proof, Place::default())];
        while let Some((node, place)) = pending.pop() {
            let args: crate::graph::Nodes = terms.args(node).collect();
            match (terms.name(node).as_str(), &args[..]) {
                (CONS, &[first, rest]) => pending.extend([(rest, place), (first, place)]),
                ("sealed", &[proof, notes]) => {
                    self.take_notes(notes);
                    pending.push((proof, Place { is_copy: true, ..place }));
                }
                ("proved", &[sign, atom, proof]) => {
                    let reason = if is_true(sign) { Reason::Fact } else { Reason::NoRule };
                    let inner = self.literal(is_true(sign), atom, reason, proof, place);
                    pending.extend(inner.map(|inner| (proof, inner)));
                }
                ("leaf", &[how, sign, atom]) => {
                    let reason = match terms.name(how).as_str() {
                        "fact" if is_true(sign) => Reason::Fact,
                        "fact" => Reason::NoRule,
                        "rest" => Reason::NoOther,
                        "known" => Reason::Shown,
                        "unfounded" => Reason::Unfounded,
                        _ => Reason::Assumed,
                    };
                    self.literal(is_true(sign), atom, reason, node, place);
                }
                ("test", &[sign, test]) if self.justification.is_some() => {
                    let test = self.trees.of(test);
                    // An equation that only gave a value says nothing.
                    if !(is_true(sign) && matches!(test.args(), [left, right] if left == right)) {
                        let text = self.notation.test(is_true(sign), &test);
                        self.add(text, None, Reason::Test, node, place);
                    }
                }
                ("check", &[number, proof]) => {
                    let check = terms.int(number).and_then(|number| self.checks.get(number as usize));
                    let text =
                        check.filter(|_| self.justification.is_some()).map(|check| self.check_text(check));
                    pending
                        .push((proof, self.add(text.unwrap_or_default(), None, Reason::Check, node, place)));
                }
                _ => {}
            }
        }
    }

    fn check_text(&self, check: &Check) -> String {
        let rule = &self.program.rules[check.rule];
        let mut notation = Notation::new(self.program, &rule.names);
        match &rule.head {
            Some(head) => {
                format!("the rule ({} :- {})", notation.atom(&head.term), notation.body(&rule.body))
            }
            None => format!("the constraint (:- {})", notation.body(&rule.body)),
        }
    }

    /// Records a literal, and gives the place of its children unless it is folded away.
    fn literal(
        &mut self,
        sign: bool,
        atom: NodeId,
        reason: Reason,
        made: NodeId,
        place: Place,
    ) -> Option<Place> {
        let is_new = matches!(reason, Reason::Fact | Reason::NoRule);
        if !is_new && self.justification.is_none() {
            return None;
        }
        let atom = self.trees.of(atom);
        let predicate = self.program.predicate_of(&atom)?;
        match self.program.predicates[predicate].origin {
            Origin::User => {}
            Origin::Abducible => {
                self.justification.as_mut()?.lines[place.parent?].reason = Reason::Abduced;
                return None;
            }
            Origin::Part if is_new => return Some(place),
            Origin::Part => {
                let part = self.notation.signed(sign, &atom);
                return Some(self.add(part, None, reason, made, place));
            }
        }
        let is_shown = self.program.shown.as_ref().is_none_or(|shown| shown.contains(&(sign, predicate)));
        let in_model = is_new && is_shown && atom.as_atom() != Some("false");
        if !in_model && self.justification.is_none() {
            return Some(place);
        }
        let variables = variables_of(&atom);
        let constraints = self.notes.get(&variables).filter(|_| !variables.is_subset(&self.reported));
        let text = |notation: &mut Notation| notation.signed(sign, &atom) + &proviso(notation, constraints);
        let is_repeated = place.is_copy
            && !variables.is_empty()
            && !self.copied.insert(text(&mut Notation::new(self.program, &[])));
        let literal = text(&mut self.notation);
        if in_model && !is_repeated {
            self.model.insert(literal.clone());
        }
        let words =
            self.justification.as_ref().and_then(|_| wording(self.program, &mut self.notation, sign, &atom));
        let words = words.map(|words| words + &proviso(&mut self.notation, constraints));
        Some(self.add(literal, words, reason, made, place))
    }

    fn add(
        &mut self,
        literal: String,
        wording: Option<String>,
        reason: Reason,
        made: NodeId,
        place: Place,
    ) -> Place {
        let Some(Justification { lines }) = &mut self.justification else { return place };
        let index = lines.len();
        let depth = place.parent.map_or(0, |parent| {
            let parent = &mut lines[parent];
            parent.children.push(index);
            if matches!(parent.reason, Reason::Fact | Reason::NoRule) {
                parent.reason = Reason::Rule;
            }
            parent.depth + 1
        });
        let serial = self.terms.graph.serial(made);
        lines.push(Line { literal, wording, reason, depth, children: Vec::new(), serial });
        Place { parent: Some(index), ..place }
    }
}

fn proviso(notation: &mut Notation, constraints: Option<&Term>) -> String {
    let goals = constraints.map(|constraints| notation.constraints(constraints)).unwrap_or_default();
    let texts: Vec<String> = goals.iter().map(|goal| notation.test(true, goal)).collect();
    if texts.is_empty() { String::new() } else { format!(" | {{{}}}", texts.join(", ")) }
}
