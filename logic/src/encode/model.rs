//! Putting a program's node types, rules and strategies beside the engine's.

use portwright_graphs::Value;
use portwright_rules::Spanned;
use portwright_rules::syntax::{Name, RuleDecl};
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::{
    Declaration, DeclarationKind, Model, NodeDecl, PortDecl, Strategy, StrategyKind, parse_model,
};
use rustc_hash::FxHashSet;

use super::items::{self, arg, name, port, refer};
use super::{Definition, Encoder, Scope, shortcut};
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
    default: Option<(&str, Value)>,
) -> Spanned<Declaration> {
    let ports = own_ports.iter().map(|port| (*port).to_owned()).chain((0..arity).map(items::arg_name));
    let ports = ports.map(|port| PortDecl { name: name(port), defaults: Vec::new() }).collect();
    let defaults = default.into_iter().map(|(key, value)| (name(key), value)).collect();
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

/// The rule that merges two terms of one functor and unifies their arguments, as `unify_args` does.
fn unification_rule(term_type: &str, arity: usize) -> RuleDecl {
    let goals: Vec<_> = (1..=arity).map(|number| format!("u{number}")).collect();
    let mut right = vec![items::keep("x")];
    right.extend(goals.iter().map(|goal| items::node(goal, "Unify", None)));
    right.extend(goals.windows(2).map(|pair| items::edge(port(&pair[0], "next"), port(&pair[1], "prev"))));
    for (place, goal) in goals.iter().enumerate() {
        right.push(items::bridge(arg("x", place), vec![arg("x", place), arg(goal, 0)]));
        right.push(items::bridge(arg("y", place), vec![arg(goal, 1)]));
    }
    right.push(items::bridge(port("y", "up"), vec![port("x", "up")]));
    right.extend([
        items::bridge(port("u", "next"), vec![port(&goals[arity - 1], "next")]),
        items::position(&goals[0]),
    ]);
    let nodes = [
        items::node("u", "Unify", None),
        items::node("x", term_type, None),
        items::node("y", term_type, None),
    ];
    let left = nodes
        .into_iter()
        .chain([refer(arg("u", 0), "x"), refer(arg("u", 1), "y"), items::anchor("u")])
        .collect();
    RuleDecl { name: name(format!("unify {term_type}")), left, right }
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
                self.declare_predicate(&goal_type, predicate.arity, definition, &mut declarations);
                predicates.push(named(&name(goal_type)));
            }
        }
        let doc = "The goal in hand has one type, so at most one of these applies.";
        declarations.push(strategy("predicates", Some(doc), joined(predicates, StrategyKind::Choice)));
        self.functors.extend(ENGINE_FUNCTORS.map(|functor| Predicate::new(functor, 2)));
        let mut unifications = Vec::new();
        for Predicate { name, arity } in &self.functors {
            let term_type = compound_type_name(name, *arity);
            if !engine_types.contains(&term_type) {
                declarations.push(node_type(
                    &term_type,
                    &["up"],
                    *arity,
                    Some(("name", Value::Text(name.clone()))),
                ));
            }
            let rule = unification_rule(&term_type, *arity);
            unifications.push(named(&rule.name));
            declarations.push(declaration(None, DeclarationKind::Rule(rule)));
        }
        declarations.push(strategy("unify_compounds", None, joined(unifications, StrategyKind::OrElse)));
        declarations.append(&mut engine);
        Model { declarations }
    }

    /// Declares a predicate's node type, and a rule or strategy of the same name that runs its goals.
    fn declare_predicate(
        &self,
        goal_type: &str,
        arity: usize,
        definition: &Definition<'_>,
        declarations: &mut Vec<Spanned<Declaration>>,
    ) {
        let origin = match definition {
            Definition::Rules(_, Scope::Program) | Definition::Written(..) => Some("program"),
            Definition::Rules(_, Scope::Library) => Some("library"),
            Definition::Native(_) => Some("native"),
            Definition::Stored => None,
        };
        declarations.push(node_type(
            goal_type,
            &["prev", "next"],
            arity,
            origin.map(|origin| ("origin", Value::text(origin))),
        ));
        let Definition::Rules(clauses, _) = definition else {
            let function = if let Definition::Native(function) = definition { function } else { CALL_STORED };
            return declarations
                .push(declaration(None, DeclarationKind::Rule(native_rule(goal_type, function))));
        };
        let mut alternatives = Vec::new();
        for (place, clause) in clauses.iter().enumerate() {
            let rules = shortcut::rules_of(clauses, place, goal_type, self.shortcuts);
            alternatives
                .push(joined(rules.iter().map(|rule| named(&rule.name)).collect(), StrategyKind::OrElse));
            for rule in rules {
                let doc = (rule.name.value == clause.name).then(|| clause.doc.clone());
                declarations.push(declaration(doc, DeclarationKind::Rule(rule)));
            }
        }
        declarations.push(strategy(goal_type, None, joined(alternatives, StrategyKind::Choice)));
    }
}
