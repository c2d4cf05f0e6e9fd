//! Checked programs: a model with every name resolved, ready to run.

mod analysis;
mod exhaustive;
mod graphs;
mod lower;
mod luck;
mod ops;
pub(crate) mod switch;
mod types;

use std::sync::Arc;

use indexmap::IndexMap;
use portwright_graphs::{Graph, Signature};
use portwright_rules::native::Natives;
use portwright_rules::syntax::Name;
use portwright_rules::{Diagnostic, Rule, RuleId, Span};

pub(crate) use self::ops::{Op, OpKind, Timing};
pub use self::ops::{OpId, Operator};
pub(crate) use self::switch::Leaf;
use crate::focus::{FocusTable, Selector};
use crate::syntax::{DeclarationKind, Focus, Model, Strategy};

/// The types, rules, focuses and strategies of a model.
#[derive(Clone, Debug)]
pub struct Program {
    signature: Arc<Signature>,
    rules: Arc<[Rule]>,
    /// Every rule and strategy, by name. A rule that has errors is `None`.
    callables: IndexMap<String, Option<Callable>>,
    focuses: FocusTable,
    ops: Vec<Op>,
    has_effects: bool,
}

#[derive(Clone, Copy, Debug)]
enum Callable {
    Rule(RuleId),
    Strategy(OpId),
}

/// A checked model. The graphs stand apart so that a run can take one without copying it.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// Everything but the graphs.
    pub program: Program,
    /// The graphs by name, in the order declared.
    pub graphs: IndexMap<String, Graph>,
}

impl Program {
    /// Checks a model whose imports have been replaced by their declarations. Every error and
    /// warning is added to `report`, in source order; after an error the result is `None`.
    pub fn compile(model: &Model, report: &mut Vec<Diagnostic>) -> Option<Compiled> {
        let mut found = Vec::new();
        let declarations = unique_declarations(model, &mut found);
        let mut signature = types::signature(&declarations, &mut found);
        let (mut rules, mut callables) = (Vec::new(), IndexMap::new());
        let (mut focuses, mut strategies, mut graphs) = (Vec::new(), Vec::new(), Vec::new());
        for declaration in declarations {
            match declaration {
                DeclarationKind::Rule(rule) => {
                    let checked = Rule::check(rule, &mut signature, &mut found);
                    let id = checked.is_some().then_some(Callable::Rule(RuleId(rules.len() as u32)));
                    callables.insert(rule.name.value.clone(), id);
                    rules.extend(checked);
                }
                DeclarationKind::Graph(graph) => {
                    graphs::intern_keys(graph, &mut signature);
                    graphs.push(graph);
                }
                DeclarationKind::Focus(name, focus) => focuses.push((name, focus)),
                DeclarationKind::Strategy(name, strategy) => strategies.push((name, strategy)),
                DeclarationKind::Node(_) | DeclarationKind::Import(_) => {}
            }
        }
        let signature = Arc::new(signature);
        let graphs = graphs
            .into_iter()
            .map(|graph| (graph.name.value.clone(), graphs::build(graph, &signature, &mut found)))
            .collect();
        let focuses = FocusTable::compile(&focuses, &signature, &mut found);
        let has_effects = rules.iter().any(Rule::has_effects);
        let mut program =
            Self { signature, rules: rules.into(), callables, focuses, ops: Vec::new(), has_effects };
        program.declare_strategies(&strategies, &mut found);
        finish(found, report).then_some(Compiled { program, graphs })
    }

    /// Finds the native functions that rules call. Until then, calling one is a fault.
    pub fn link(&self, natives: &Arc<dyn Natives>) -> Result<(), Vec<Diagnostic>> {
        let errors: Vec<_> = self.rules.iter().filter_map(|rule| rule.link(natives).err()).collect();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Whether any rule [has effects](Rule::has_effects), so that a graph is not all of a run's state.
    #[inline]
    pub fn has_effects(&self) -> bool {
        self.has_effects
    }

    /// Checks a strategy that is not part of the model, such as one from the command line.
    pub fn add_strategy(&mut self, strategy: &Strategy, report: &mut Vec<Diagnostic>) -> Option<OpId> {
        let mut found = Vec::new();
        let op = self.lower_extra(strategy, &mut found);
        finish(found, report).then_some(op)
    }

    /// Checks a focusing expression that is not part of the model.
    pub fn selector(&self, focus: &Focus, report: &mut Vec<Diagnostic>) -> Option<Selector> {
        self.focuses.selector(focus, &self.signature, report)
    }

    /// The node types and attribute names.
    pub fn signature(&self) -> &Arc<Signature> {
        &self.signature
    }

    /// The rules, by id, in the order declared.
    pub fn rules(&self) -> &Arc<[Rule]> {
        &self.rules
    }

    /// One rule.
    #[inline]
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The rule called `name`.
    pub fn find_rule(&self, name: &str) -> Option<RuleId> {
        match self.callables.get(name)? {
            Some(Callable::Rule(id)) => Some(*id),
            _ => None,
        }
    }

    /// The strategy called `name`.
    pub fn find_strategy(&self, name: &str) -> Option<OpId> {
        match self.callables.get(name)? {
            Some(Callable::Strategy(op)) => Some(*op),
            _ => None,
        }
    }

    /// The names of the strategies, in the order declared.
    pub fn strategy_names(&self) -> impl Iterator<Item = &str> {
        self.callables.keys().map(String::as_str).filter(|name| self.find_strategy(name).is_some())
    }

    pub(crate) fn focus_names(&self) -> impl Iterator<Item = &str> {
        self.focuses.names()
    }

    /// Whether a strategy has timed events, so that running it can move the clock.
    pub fn is_timed(&self, strategy: OpId) -> bool {
        let (mut pending, mut seen) = (vec![strategy], rustc_hash::FxHashSet::default());
        while let Some(id) = pending.pop() {
            match &self.op(id).kind {
                OpKind::Draw(_, Timing::Timed) => return true,
                kind if seen.insert(id) => pending.extend(kind.operands()),
                _ => {}
            }
        }
        false
    }

    /// What an operator is, and where it was written.
    pub fn operator(&self, op: OpId) -> &Operator {
        &self.op(op).operator
    }

    /// Whether an operator might end without a success.
    pub fn can_fail(&self, op: OpId) -> bool {
        self.op(op).can_fail
    }

    #[inline]
    pub(crate) fn op(&self, op: OpId) -> &Op {
        &self.ops[op.index()]
    }
}

/// Moves diagnostics to the report in source order, and says whether none is an error.
fn finish(mut found: Vec<Diagnostic>, report: &mut Vec<Diagnostic>) -> bool {
    let valid = !found.iter().any(Diagnostic::is_error);
    found.sort_by_key(|diagnostic| diagnostic.span.start);
    found.dedup();
    report.append(&mut found);
    valid
}

/// The declarations, less those whose name is taken.
fn unique_declarations<'m>(model: &'m Model, report: &mut Vec<Diagnostic>) -> Vec<&'m DeclarationKind> {
    let mut seen: IndexMap<(&str, &str), (&str, Span)> = IndexMap::new();
    let mut is_new = |kind: &&'m DeclarationKind| {
        // A strategy calls rules and strategies alike, so they share a namespace.
        let (namespace, what, name): (_, _, &Name) = match kind {
            DeclarationKind::Node(node) => ("node", "a node type", &node.name),
            DeclarationKind::Graph(graph) => ("graph", "a graph", &graph.name),
            DeclarationKind::Focus(name, _) => ("focus", "a focus", name),
            DeclarationKind::Rule(rule) => ("callable", "a rule", &rule.name),
            DeclarationKind::Strategy(name, _) => ("callable", "a strategy", name),
            DeclarationKind::Import(_) => return false,
        };
        if let Some((earlier, first)) = seen.get(&(namespace, name.as_str())) {
            let taken =
                Diagnostic::error(name.span, format!("there is already {earlier} called `{}`", name.value));
            report.push(taken.with_related(*first, "first declared here"));
            return false;
        }
        report.extend(hidden_by_keyword(namespace, name));
        seen.insert((namespace, name), (what, name.span));
        true
    };
    model.declarations.iter().map(|declaration| &declaration.kind).filter(&mut is_new).collect()
}

/// The warning for a name that, written plainly, means an operator instead.
fn hidden_by_keyword(namespace: &str, name: &Name) -> Option<Diagnostic> {
    let keywords: &[&str] = match namespace {
        "callable" => &["Id", "Fail"],
        "focus" => &["CrtGraph", "CrtPos", "CrtBan", "Empty"],
        _ => &[],
    };
    let keyword = keywords.iter().find(|keyword| keyword.eq_ignore_ascii_case(name))?;
    let hidden = Diagnostic::warning(
        name.span,
        format!("`{}` will be read as the operator `{keyword}` where it is used", name.value),
    );
    Some(hidden.with_help("choose another name, or put it in backticks wherever you use it"))
}
