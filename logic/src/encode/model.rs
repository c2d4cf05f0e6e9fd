//! Putting a program's node types, rules and strategies beside the engine's.

use std::cmp::Reverse;

use portwright_graphs::Value;
use portwright_rules::Spanned;
use portwright_rules::syntax::{Name, RuleDecl};
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::{
    Declaration, DeclarationKind, Model, NodeDecl, PortDecl, Strategy, StrategyKind, parse_model,
};
use rustc_hash::FxHashSet;

use super::items::{self, name};
use super::shortcut::Rules;
use super::{Definition, Encoder, Scope, unify};
use crate::Predicate;
use crate::graph::{compound_type_name, goal_type_name};
use crate::native::table::CALL_STORED;
use crate::term::CONS;

const ENGINE: [(&str, &str); 3] = [
    ("<engine>/terms.pw", include_str!("../../engines/terms.pw")),
    ("<engine>/control.pw", include_str!("../../engines/control.pw")),
    ("<engine>/coinduction.pw", include_str!("../../engines/coinduction.pw")),
];

/// The functors that the engine's rules name, which need rules of unification as much as a program's.
const ENGINE_FUNCTORS: [&str; 6] = [CONS, ",", ";", "->", "*->", "$wake"];

pub(super) fn declaration(doc: Option<String>, kind: DeclarationKind) -> Spanned<Declaration> {
    Spanned::unplaced(Declaration { doc, kind })
}

fn node_type(
    type_name: &str,
    own_ports: &[&str],
    arity: usize,
    defaults: impl IntoIterator<Item = (&'static str, Value)>,
) -> Spanned<Declaration> {
    let ports = own_ports.iter().map(|port| (*port).to_owned()).chain((0..arity).map(items::arg_name));
    let ports = ports.map(|port| PortDecl { name: name(port), defaults: Vec::new() }).collect();
    let defaults = defaults.into_iter().map(|(key, value)| (name(key), value)).collect();
    declaration(None, DeclarationKind::Node(NodeDecl { name: name(type_name), ports, defaults }))
}

fn named(name: &Name) -> Strategy {
    Strategy::new(StrategyKind::Named(name.value.clone()), name.span)
}

fn joined(mut operands: Vec<Strategy>, operator: fn(Vec<Strategy>) -> StrategyKind) -> Strategy {
    match operands.len() {
        0 | 1 => operands.pop().unwrap_or(Strategy::unplaced(StrategyKind::Fail)),
        _ => Strategy::unplaced(operator(operands)),
    }
}

/// `not(vetoes); then`
fn unless(vetoes: &[RuleDecl], then: Strategy) -> Strategy {
    if vetoes.is_empty() {
        return then;
    }
    let any = joined(vetoes.iter().map(|veto| named(&veto.name)).collect(), StrategyKind::Choice);
    Strategy::unplaced(StrategyKind::Sequence(vec![
        Strategy::unplaced(StrategyKind::Not(Box::new(any))),
        then,
    ]))
}

fn strategy(strategy_name: &str, doc: Option<&str>, body: Strategy) -> Spanned<Declaration> {
    declaration(doc.map(str::to_owned), DeclarationKind::Strategy(name(strategy_name), body))
}

/// The rule that hands a goal to a native function.
fn native_rule(goal_type: &str, function: &str) -> RuleDecl {
    RuleDecl {
        name: name(goal_type),
        left: vec![items::node("g", goal_type, None), items::anchor("g")],
        right: vec![items::keep("g"), items::action(function, vec![items::variable("g")])],
    }
}

impl Encoder<'_> {
    /// The program's predicates come first, then the library's, then unification and the engine.
    pub(super) fn model(mut self, sources: &mut Sources) -> Model {
        let mut engine = Vec::new();
        for (file_name, text) in ENGINE {
            let file = sources.add(file_name, text);
            engine.append(&mut parse_model(sources, file).0.declarations);
        }
        let type_name = |declared: &Spanned<Declaration>| {
            if let DeclarationKind::Node(node) = &declared.kind {
                Some(node.name.value.clone())
            } else {
                None
            }
        };
        let engine_types: FxHashSet<_> = engine.iter().filter_map(type_name).collect();
        let (mut declarations, mut predicates) = (Vec::new(), Vec::new());
        for (predicate, definition) in &self.predicates {
            let goal_type = goal_type_name(&predicate.name, predicate.arity);
            if !engine_types.contains(&goal_type) {
                self.declare_predicate(&goal_type, predicate, definition, &mut declarations);
                predicates.push(named(&name(goal_type)));
            }
        }
        let doc = "The goal in hand has one type, so at most one of these applies.";
        declarations.push(strategy("predicates", Some(doc), joined(predicates, StrategyKind::Choice)));
        self.functors.extend(ENGINE_FUNCTORS.map(|functor| Predicate::new(functor, 2)));
        let mut unifications = Vec::new();
        for functor @ Predicate { name, arity } in &self.functors {
            let term_type = compound_type_name(name, *arity);
            if !engine_types.contains(&term_type) {
                declarations.push(node_type(
                    &term_type,
                    &["up"],
                    *arity,
                    Some(("name", Value::Text(name.clone()))),
                ));
            }
            let mut shapes: Vec<_> = self.anonymous.get(functor).into_iter().flatten().collect();
            shapes.sort_by_key(|places| Reverse(places.len()));
            let shortcuts = (1..)
                .zip(shapes)
                .map(|(number, places)| (format!("unify {term_type} shortcut {number}"), &places[..]));
            for (rule_name, anonymous) in shortcuts.chain([(format!("unify {term_type}"), &[][..])]) {
                let rule = unify::rule(rule_name, &term_type, *arity, anonymous);
                unifications.push(named(&rule.name));
                declarations.push(declaration(None, DeclarationKind::Rule(rule)));
            }
        }
        declarations.push(strategy("unify_compounds", None, joined(unifications, StrategyKind::OrElse)));
        declarations.append(&mut engine);
        Model { declarations }
    }

    /// Declares a predicate's node type, and a rule or strategy of the same name that runs its goals.
    fn declare_predicate(
        &self,
        goal_type: &str,
        predicate: &Predicate,
        definition: &Definition<'_>,
        declarations: &mut Vec<Spanned<Declaration>>,
    ) {
        let origin = match definition {
            Definition::Rules(_, Scope::Program) | Definition::Written(..) => Some("program"),
            Definition::Rules(_, Scope::Library) => Some("library"),
            Definition::Native(_) => Some("native"),
            Definition::Stored => None,
        };
        let label = self.labels.get(predicate).map(|label| ("label", Value::text(label.as_str())));
        declarations.push(node_type(
            goal_type,
            &["prev", "next"],
            predicate.arity,
            origin.map(|origin| ("origin", Value::text(origin))).into_iter().chain(label),
        ));
        let Definition::Rules(clauses, _) = definition else {
            let function = if let Definition::Native(function) = definition { function } else { CALL_STORED };
            return declarations
                .push(declaration(None, DeclarationKind::Rule(native_rule(goal_type, function))));
        };
        let mut alternatives = Vec::new();
        for (place, clause) in clauses.iter().enumerate() {
            let Rules { clashes, shortcuts, failed_test, own } = self.rules_of(clauses, place, goal_type);
            let last = unless(failed_test.as_slice(), named(&own.name));
            let tried = shortcuts.iter().map(|rule| named(&rule.name)).chain([last]).collect();
            alternatives.push(unless(&clashes, joined(tried, StrategyKind::OrElse)));
            for rule in clashes.into_iter().chain(shortcuts).chain(failed_test).chain([own]) {
                let doc = (rule.name.value == clause.name).then(|| clause.doc.clone());
                declarations.push(declaration(doc, DeclarationKind::Rule(rule)));
            }
        }
        declarations.push(strategy(goal_type, None, joined(alternatives, StrategyKind::Choice)));
    }
}
