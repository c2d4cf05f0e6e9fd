//! Checking focusing expressions.

use std::sync::Arc;

use indexmap::IndexMap;
use portwright_graphs::Signature;
use portwright_rules::formula::{Formula, Reference};
use portwright_rules::syntax::Name;
use portwright_rules::{Diagnostic, Span};

use super::{Feature, Form, Selector, Sieve};
use crate::syntax::{Direction, ElementKind, Filter, Focus, FocusKind};

/// The deepest a focus may be with every name written out.
const MAX_DEPTH: usize = 300;

/// The named focuses of a program. One that has errors is `None`.
#[derive(Clone, Debug, Default)]
pub(crate) struct FocusTable(IndexMap<String, Option<Selector>>);

impl FocusTable {
    pub fn compile(
        declared: &[(&Name, &Focus)],
        signature: &Signature,
        report: &mut Vec<Diagnostic>,
    ) -> Self {
        let written = declared.iter().map(|(name, focus)| (name.as_str(), *focus)).collect();
        let mut compiler = Compiler {
            table: &Self::default(),
            fresh: Self::default(),
            written,
            open: Vec::new(),
            signature,
            report,
        };
        for (name, _) in declared {
            compiler.named(name, name.span, 0);
        }
        compiler.fresh
    }

    pub fn selector(
        &self,
        focus: &Focus,
        signature: &Signature,
        report: &mut Vec<Diagnostic>,
    ) -> Option<Selector> {
        Compiler {
            table: self,
            fresh: Self::default(),
            written: IndexMap::new(),
            open: Vec::new(),
            signature,
            report,
        }
        .compile(focus, 0)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }
}

struct Compiler<'a> {
    /// The focuses compiled before, and those compiled now from `written`.
    table: &'a FocusTable,
    fresh: FocusTable,
    written: IndexMap<&'a str, &'a Focus>,
    /// The names being compiled, outermost first.
    open: Vec<&'a str>,
    signature: &'a Signature,
    report: &'a mut Vec<Diagnostic>,
}

impl Compiler<'_> {
    fn named(&mut self, name: &str, span: Span, level: usize) -> Option<Selector> {
        if let Some(known) = self.table.0.get(name).or(self.fresh.0.get(name)) {
            return known.clone();
        }
        let Some((&name, &focus)) = self.written.get_key_value(name) else {
            let known = self.table.0.keys().map(String::as_str).chain(self.written.keys().copied());
            let unknown = Diagnostic::error(span, format!("there is no focus `{name}`"));
            self.report
                .push(unknown.suggesting(name, known.chain(["CrtGraph", "CrtPos", "CrtBan", "Empty"])));
            return None;
        };
        if let Some(start) = self.open.iter().position(|open| *open == name) {
            let cycle = format!(
                "the focus `{name}` is defined by itself: {} -> {name}",
                self.open[start..].join(" -> ")
            );
            self.report.push(Diagnostic::error(span, cycle));
            return None;
        }
        self.open.push(name);
        let selector = self.compile(focus, level + 1);
        self.open.pop();
        self.fresh.0.insert(name.to_owned(), selector.clone());
        selector
    }

    fn compile(&mut self, focus: &Focus, level: usize) -> Option<Selector> {
        if level > MAX_DEPTH {
            return self.too_deep(focus.span);
        }
        let level = level + 1;
        let form = match &focus.value {
            FocusKind::Graph => Form::Graph,
            FocusKind::Position => Form::Position,
            FocusKind::Ban => Form::Ban,
            FocusKind::Empty => Form::Empty,
            FocusKind::Named(name) => return self.named(name, focus.span, level),
            FocusKind::All(inner) => return self.compile(inner, level),
            FocusKind::AllSuc(of) => Form::Successors { of: self.compile(of, level)?, only_next: false },
            FocusKind::NextSuc(of) => Form::Successors { of: self.compile(of, level)?, only_next: true },
            FocusKind::OneSuc(of) => {
                Form::One(Selector::new(Form::Successors { of: self.compile(of, level)?, only_next: false }))
            }
            FocusKind::One(of) => Form::One(self.compile(of, level)?),
            FocusKind::Property(filter) => Form::Property(self.sieve(filter, level)?),
            FocusKind::Neighbours(direction, filter) => {
                Form::Neighbours(*direction, self.sieve(filter, level)?)
            }
            FocusKind::Binary(op, left, right) => {
                let (left, right) = (self.compile(left, level), self.compile(right, level));
                Form::Binary(*op, left?, right?)
            }
        };
        let selector = Selector::new(form);
        if selector.depth > MAX_DEPTH { self.too_deep(focus.span) } else { Some(selector) }
    }

    fn too_deep(&mut self, span: Span) -> Option<Selector> {
        let message = format!("with its names written out, this focus is nested more than {MAX_DEPTH} deep");
        self.report.push(Diagnostic::error(span, message));
        None
    }

    fn sieve(&mut self, filter: &Filter, level: usize) -> Option<Sieve> {
        let source = self.compile(&filter.source, level);
        let resolve = &mut |reference: Reference<'_>, span, report: &mut Vec<Diagnostic>| {
            feature(reference, span, filter.element, self.signature, report)
        };
        let test = match &filter.test {
            Some(test) => Some(Formula::compile(test, resolve, self.report)?),
            None => None,
        };
        self.report.extend(test.as_ref().and_then(Formula::misplaced_choice));
        Some(Sieve { source: source?, element: filter.element, test })
    }
}

impl Selector {
    fn new(form: Form) -> Self {
        let below = match &form {
            Form::Graph | Form::Position | Form::Ban | Form::Empty => 0,
            Form::Successors { of, .. } | Form::One(of) => of.depth,
            Form::Property(sieve) | Form::Neighbours(_, sieve) => sieve.source.depth,
            Form::Binary(_, left, right) => left.depth.max(right.depth),
        };
        Self { is_pointwise: form.is_pointwise(below + 1), form: Arc::new(form), depth: below + 1 }
    }
}

fn feature(
    reference: Reference<'_>,
    span: Span,
    element: ElementKind,
    signature: &Signature,
    report: &mut Vec<Diagnostic>,
) -> Option<Feature> {
    let Reference::Variable(name) = reference else {
        let help = "a focus tests attributes by name, `type`, `interface` and `Arity`";
        report.push(Diagnostic::error(span, "only a rule can use this").with_help(help));
        return None;
    };
    Some(match (name, signature.find_key(name), element) {
        ("type", _, ElementKind::Node | ElementKind::Port) => Feature::Type,
        ("interface", _, ElementKind::Node | ElementKind::Port) => Feature::Interface,
        (_, Some(key), _) => Feature::Attr(Some(key)),
        ("name", _, ElementKind::Port) => Feature::PortName,
        ("Arity", _, ElementKind::Node | ElementKind::Port) => Feature::Arity(Direction::Any),
        ("InArity", _, ElementKind::Node | ElementKind::Port) => Feature::Arity(Direction::Incoming),
        ("OutArity", _, ElementKind::Node | ElementKind::Port) => Feature::Arity(Direction::Outgoing),
        _ => {
            let warning =
                Diagnostic::warning(span, format!("nothing in this model has an attribute `{name}`"));
            report.push(match signature.find_type(name) {
                Some(_) => warning.with_help(format!("to select by node type, write `type == \"{name}\"`")),
                None => warning.suggesting(name, signature.key_names().chain(["type", "interface"])),
            });
            Feature::Attr(None)
        }
    })
}
