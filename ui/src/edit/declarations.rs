//! Edits of whole declarations: adding, renaming and removing them, node types and strategies.

use portwright_rules::Span;
use portwright_rules::syntax::quoted;
use portwright_strategy::syntax::{Declaration, DeclarationKind, NodeDecl, Strategy, StrategyKind};

use super::{Body, Patch, Refusal, refuse};
use crate::model::{Kind, Subject};

impl Patch<'_> {
    /// Adds a declaration after those of its kind.
    pub fn declare(&mut self, kind: DeclarationKind) -> Result<(), Refusal> {
        let Some(subject) = Subject::of(&kind) else { return refuse("an import is written in the text") };
        self.require_free(&subject)?;
        let (text, written) = (self.analysis.text(), Declaration { doc: None, kind });
        let own = self.analysis.model().declarations.iter().filter_map(|declaration| {
            Some((Kind::of(&declaration.kind)?.0, self.analysis.range(declaration.span)?.end))
        });
        let Some((kind, end)) = own.filter(|(kind, _)| *kind <= subject.kind).max() else {
            let first =
                self.analysis.model().declarations.iter().find_map(|first| self.analysis.range(first.span));
            if let Some(first) = first {
                let start = self.splices.documented_start(first.start);
                self.splices.replace(start..start, format!("{written}\n\n"));
                return Ok(());
            }
            let end = text.trim_end().len();
            let gap = if end == 0 { "" } else { "\n\n" };
            self.splices.replace(end..text.len(), format!("{gap}{written}\n"));
            return Ok(());
        };
        let gap = if kind == Kind::Type && subject.kind == Kind::Type { "\n" } else { "\n\n" };
        match self.splices.clear_line_end(end) {
            Some(end) => self.splices.replace(end..end, format!("{gap}{written}")),
            None => self.splices.replace(end..end, format!("{gap}{written}\n")),
        }
        Ok(())
    }

    fn require_free(&self, subject: &Subject) -> Result<(), Refusal> {
        if subject.kind.is_taken(self.analysis.model(), &subject.name) {
            return refuse(format!("the name `{}` is already used", subject.name));
        }
        Ok(())
    }

    pub fn remove(&mut self, subject: &Subject) -> Result<(), Refusal> {
        if let (Kind::Type, Some(user)) = (subject.kind, self.users(&subject.name).first()) {
            return refuse(format!("{user} still has nodes of the type `{}`", subject.name));
        }
        let (_, extent) = self.find(subject)?;
        self.splices.remove_declaration(extent);
        Ok(())
    }

    /// Renames a declaration. The uses of a type, rule or strategy follow.
    pub fn rename(&mut self, subject: &Subject, new: &str) -> Result<(), Refusal> {
        self.require_free(&Subject::new(subject.kind, new))?;
        let (declaration, _) = self.find(subject)?;
        if let Some((_, name)) = Kind::of(&declaration.kind) {
            self.splices.replace(self.range(name.span)?, quoted(new));
        }
        match subject.kind {
            Kind::Type => self.each_user(&subject.name, |body| body.rename_type(&subject.name, new))?,
            Kind::Rule | Kind::Strategy => {
                let mut calls = Vec::new();
                for declaration in &self.analysis.model().declarations {
                    if let DeclarationKind::Strategy(_, strategy) = &declaration.kind {
                        find_calls(strategy, &subject.name, &mut calls);
                    }
                }
                for call in calls {
                    self.splices.replace(self.range(call)?, StrategyKind::Named(new.to_owned()));
                }
            }
            Kind::Graph | Kind::Focus => {}
        }
        Ok(())
    }

    /// Edits a node type.
    pub fn node_type(&mut self, name: &str, edit: impl FnOnce(&mut NodeDecl)) -> Result<(), Refusal> {
        let (declaration, extent) = self.find(&Subject::new(Kind::Type, name))?;
        if let DeclarationKind::Node(old) = &declaration.kind {
            let mut new = old.clone();
            edit(&mut new);
            let has_twin = |at: &usize| new.ports[..*at].iter().any(|port| port.name == new.ports[*at].name);
            if let Some(at) = (0..new.ports.len()).find(has_twin) {
                return refuse(format!("`{name}` already has a port `{}`", new.ports[at].name.value));
            }
            self.splices.replace(extent, new);
        }
        Ok(())
    }

    /// Renames a port wherever it is used or, with no new name, removes it with its edges.
    pub fn change_port(&mut self, node_type: &str, old: &str, new: Option<&str>) -> Result<(), Refusal> {
        self.node_type(node_type, |node| {
            node.ports.retain_mut(|port| {
                port.name.value != old || new.map(|new| new.clone_into(&mut port.name.value)).is_some()
            });
        })?;
        self.each_user(node_type, |body| body.change_port(node_type, old, new))
    }

    pub fn set_strategy(&mut self, name: &str, strategy: &StrategyKind) -> Result<(), Refusal> {
        if let DeclarationKind::Strategy(_, old) = &self.find(&Subject::new(Kind::Strategy, name))?.0.kind {
            self.splices.replace(self.range(old.span)?, strategy);
        }
        Ok(())
    }

    /// The graphs and rules that have a node of a type.
    fn users(&self, node_type: &str) -> Vec<Subject> {
        let users = self.analysis.model().declarations.iter().filter(|declaration| match &declaration.kind {
            DeclarationKind::Graph(graph) => {
                graph.nodes.iter().any(|node| graph.words.text(node.node_type) == node_type)
            }
            DeclarationKind::Rule(rule) => Body::of_rule(rule).has_type(node_type),
            _ => false,
        });
        users.filter_map(|declaration| Subject::of(&declaration.kind)).collect()
    }

    fn each_user(
        &mut self,
        node_type: &str,
        edit: impl Fn(&mut Body) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        self.users(node_type).iter().try_for_each(|user| self.body(user, &edit))
    }
}

/// Adds the places at which a strategy names a rule or another strategy.
fn find_calls(strategy: &Strategy, wanted: &str, calls: &mut Vec<Span>) {
    use StrategyKind as S;
    let parts: Vec<&Strategy> = match &strategy.value {
        S::Named(name) => return calls.extend((name == wanted).then_some(strategy.span)),
        S::Id | S::Fail | S::IsEmpty(_) | S::Compare(..) | S::SetPos(_) | S::SetBan(_) => Vec::new(),
        S::All(body) | S::One(body) | S::First(body) | S::Match(body) | S::Not(body) | S::Try(body) => {
            vec![body]
        }
        S::Repeat { body, .. } | S::For { body, .. } => vec![body],
        S::Sequence(parts) | S::Choice(parts) | S::OrElse(parts) => parts.iter().collect(),
        S::Parallel(one, other)
        | S::WeakParallel(one, other)
        | S::While { condition: one, body: other, .. } => vec![one, other],
        S::If { condition, then, otherwise } => {
            [condition, then].into_iter().chain(otherwise).map(|part| &**part).collect()
        }
        S::Pick(branches) => branches.iter().map(|(branch, _)| branch).collect(),
    };
    parts.into_iter().for_each(|part| find_calls(part, wanted, calls));
}
