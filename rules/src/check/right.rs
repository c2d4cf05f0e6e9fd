//! Checking a right side and the arrow node.

use indexmap::IndexMap;
use portwright_graphs::Key;
use rustc_hash::FxHashMap;

use super::keyword;
use super::scope::{Binding, Checker};
use crate::pattern::{EdgeAt, PortAt, Site, Slot, TypeSource};
use crate::rewrite::{Assignment, Fate, Placement, Replacement};
use crate::syntax::{Attr, EdgeItem, Item, ItemKind, Name, PortRef, TypeRef};
use crate::{Diagnostic, Span};

/// A right side in the making.
#[derive(Default)]
struct Draft {
    replacement: Replacement,
    /// New elements take the slots from here on, after those of the left side.
    first_new: Slot,
    new_types: Vec<TypeSource>,
    /// The matched nodes and edges that are kept.
    kept: IndexMap<Slot, Span>,
    assigned: FxHashMap<(Site, Key), Span>,
    source_spans: Vec<Span>,
    position: Option<IndexMap<Slot, Span>>,
    banned: IndexMap<Slot, Span>,
}

impl Draft {
    fn has(&self, slot: Slot) -> bool {
        slot >= self.first_new || self.kept.contains_key(&slot)
    }

    fn placement(&self, slot: Slot) -> Placement {
        let banned = self.banned.contains_key(&slot);
        let in_position = self.position.as_ref().map_or(!banned, |position| position.contains_key(&slot));
        Placement { in_position, banned }
    }
}

impl Checker<'_> {
    pub(super) fn right_side(&mut self, items: &[Item]) -> Replacement {
        let mut draft = Draft { first_new: self.pattern.elements.len(), ..Draft::default() };
        let slots: Vec<_> = items.iter().map(|item| self.declare_right(item, &mut draft)).collect();
        for (item, site) in items.iter().zip(slots) {
            self.right_item(item, site, &mut draft);
        }
        self.check_kept_edges(&draft);
        for (slot, span) in &draft.banned {
            if let Some(other) = draft.position.as_ref().and_then(|position| position.get(slot)) {
                let both = Diagnostic::error(*span, "a node cannot be in both `position` and `ban`");
                self.report.push(both.with_related(*other, "put in position here"));
            }
        }
        let mut replacement = std::mem::take(&mut draft.replacement);
        replacement.first_new = draft.first_new;
        let new_types = (draft.first_new..).zip(&draft.new_types);
        replacement.new_nodes =
            new_types.map(|(slot, node_type)| (*node_type, draft.placement(slot))).collect();
        let (kept, deleted): (Vec<_>, _) = (0..self.pattern.node_count).partition(|slot| draft.has(*slot));
        replacement.kept_nodes = kept.into_iter().map(|slot| (slot, draft.placement(slot))).collect();
        replacement.deleted_nodes = deleted;
        replacement.deleted_edges = self.pattern.edge_slots().filter(|slot| !draft.has(*slot)).collect();
        replacement
    }

    /// Notes a new or kept element, so that other items may name it whatever their order.
    fn declare_right(&mut self, item: &Item, draft: &mut Draft) -> Option<Site> {
        match &item.value {
            ItemKind::Node { name, node_type, .. } => {
                let slot = draft.first_new + draft.new_types.len();
                let node_type = self.new_type(node_type, item.span);
                if !self.is_matched(name, draft) {
                    self.declare(name, Binding::Node(slot, node_type));
                }
                draft.new_types.push(node_type.unwrap_or(TypeSource::Like(0)));
                Some(Site::Node(slot))
            }
            ItemKind::Mention { name, .. } => {
                if let Some((Binding::Node(slot, _) | Binding::Edge(slot), _)) =
                    self.scope.elements.get(&name.value)
                {
                    draft.kept.entry(*slot).or_insert(name.span);
                }
                None
            }
            _ => None,
        }
    }

    /// Reports a new element that takes the name of a matched one.
    fn is_matched(&mut self, name: &Name, draft: &mut Draft) -> bool {
        let Some(&(Binding::Node(slot, _) | Binding::Edge(slot), first)) =
            self.scope.elements.get(&name.value)
        else {
            return false;
        };
        if slot < draft.first_new {
            let taken =
                Diagnostic::error(name.span, format!("`{}` is already declared on the left", name.value))
                    .with_related(first, "matched here")
                    .with_help(format!(
                        "write just `{}` to keep it, or choose another name for a new one",
                        name.value
                    ));
            self.report.push(taken);
            draft.kept.insert(slot, name.span);
        }
        slot < draft.first_new
    }

    fn new_type(&mut self, written: &TypeRef, span: Span) -> Option<TypeSource> {
        match written {
            TypeRef::Named(name) => self.find_type(name).map(TypeSource::Fixed),
            TypeRef::Variable(name) => self.find_name_variable(name, true).map(TypeSource::Like),
            TypeRef::Any => {
                let help = "name a type, or copy that of a matched node with a type variable such as `$T`";
                self.refuse(Diagnostic::error(span, "a new node needs a type, not `_`").with_help(help))
            }
        }
    }

    fn right_item(&mut self, item: &Item, new_node: Option<Site>, draft: &mut Draft) {
        let (site, attrs) = match &item.value {
            ItemKind::Node { attrs, .. } => (new_node, attrs),
            ItemKind::Mention { name, attrs } => match self.find_element(name, "node or edge") {
                Some(Binding::Node(slot, _)) => (Some(Site::Node(slot)), attrs),
                Some(Binding::Edge(slot)) => (Some(Site::Edge(slot)), attrs),
                None => (None, attrs),
            },
            ItemKind::Port { port, attrs } => (self.right_port(port, draft).map(Site::Port), attrs),
            ItemKind::Edge(edge) => (self.new_edge(edge, draft), &edge.attrs),
            _ => return self.directive(item, draft),
        };
        self.assignments(site, attrs, draft);
    }

    fn new_edge(&mut self, edge: &EdgeItem, draft: &mut Draft) -> Option<Site> {
        let slot = draft.first_new + draft.new_types.len() + draft.replacement.new_edges.len();
        if let Some(name) = &edge.name
            && !self.is_matched(name, draft)
        {
            self.declare(name, Binding::Edge(slot));
        }
        let (tail, head) = (self.right_port(&edge.tail, draft), self.right_port(&edge.head, draft));
        draft.replacement.new_edges.push(EdgeAt { tail: tail?, head: head?, directed: edge.directed });
        Some(Site::Edge(slot))
    }

    fn assignments(&mut self, site: Option<Site>, attrs: &[Attr], draft: &mut Draft) {
        for (key, attr) in self.keys(attrs) {
            let (Some(value), Some(site)) = (self.formula(&attr.value), site) else { continue };
            if let Some(first) = draft.assigned.insert((site, key), attr.key.span) {
                self.report.push(Diagnostic::repeated_attribute(&attr.key, attr.key.span, first));
            }
            draft.replacement.assignments.push(Assignment { site, key, value });
        }
    }

    /// An item of the arrow node, `position`, `ban` or `do`.
    fn directive(&mut self, item: &Item, draft: &mut Draft) {
        match &item.value {
            ItemKind::Bridge { source, targets } => {
                let targets = targets.iter().filter_map(|target| self.right_port(target, draft)).collect();
                self.arrow_source(source, Fate::Bridge(targets), draft);
            }
            ItemKind::Drop(ports) => {
                for port in ports {
                    self.arrow_source(port, Fate::Bridge(Vec::new()), draft);
                }
            }
            ItemKind::Wire(a, b) => {
                let first = draft.replacement.arrow.len();
                self.arrow_source(a, Fate::Wire(first + 1), draft);
                self.arrow_source(b, Fate::Wire(first), draft);
            }
            ItemKind::Position(names) => {
                let nodes = self.right_nodes(names, draft);
                draft.position.get_or_insert_default().extend(nodes);
            }
            ItemKind::Ban(names) => {
                let nodes = self.right_nodes(names, draft);
                draft.banned.extend(nodes);
            }
            ItemKind::Do(action) => {
                let mut replacement = std::mem::take(&mut draft.replacement);
                let node = |this: &mut Self, name: &Name| {
                    Some(this.right_nodes(std::slice::from_ref(name), draft).pop()?.0)
                };
                self.action(action, &mut replacement, node);
                draft.replacement = replacement;
            }
            misplaced => {
                let message = format!("`{}` belongs on the left of `=>`", keyword(misplaced));
                self.report.push(Diagnostic::error(item.span, message));
            }
        }
    }

    fn arrow_source(&mut self, written: &PortRef, fate: Fate, draft: &mut Draft) {
        let Some(source) = self.find_port(written) else { return };
        let span = written.node.span.to(written.port.span);
        if source.node >= draft.first_new {
            let message =
                format!("`{}` is a new node, so it has no outside edges to reroute", written.node.value);
            let help = "`bridge`, `wire` and `drop` start from ports of the left side";
            self.report.push(Diagnostic::error(span, message).with_help(help));
        } else if let Some(first) = draft.replacement.arrow.iter().position(|(held, _)| *held == source) {
            let twice = Diagnostic::error(
                span,
                format!("`{written}` is the source of more than one `bridge`, `wire` or `drop`"),
            )
            .with_related(draft.source_spans[first], "first used here")
            .with_help("one `bridge` can have several targets: `bridge x.p to y.q, z.r`");
            self.report.push(twice);
        }
        draft.replacement.arrow.push((source, fate));
        draft.source_spans.push(span);
    }

    fn right_nodes(&mut self, names: &[Name], draft: &Draft) -> Vec<(Slot, Span)> {
        let mut node = |name: &Name| {
            let (slot, _) = self.find_node(name)?;
            self.require_kept(slot, name, draft).then_some((slot, name.span))
        };
        names.iter().filter_map(&mut node).collect()
    }

    fn right_port(&mut self, written: &PortRef, draft: &Draft) -> Option<PortAt> {
        self.find_port(written).filter(|port| self.require_kept(port.node, &written.node, draft))
    }

    fn require_kept(&mut self, slot: Slot, name: &Name, draft: &Draft) -> bool {
        if !draft.has(slot) {
            let deleted = Diagnostic::error(name.span, format!("`{}` is deleted by this rule", name.value));
            self.report.push(
                deleted.with_help(format!("to keep it, add the item `{}` to the right side", name.value)),
            );
        }
        draft.has(slot)
    }

    fn check_kept_edges(&mut self, draft: &Draft) {
        if self.report.iter().any(Diagnostic::is_error) {
            return;
        }
        for (&slot, &span) in draft.kept.iter().filter(|(slot, _)| **slot < draft.first_new) {
            let ends = self.pattern.edge(slot).into_iter().flat_map(|edge| [edge.tail.node, edge.head.node]);
            if let Some(deleted) = ends.into_iter().find(|node| !draft.has(*node)) {
                let node = &self.pattern.elements[deleted].name;
                let dangling = Diagnostic::error(
                    span,
                    format!("this edge cannot be kept, since its node `{node}` is deleted"),
                );
                self.report
                    .push(dangling.with_help(format!(
                        "add the item `{node}` to the right side, or leave the edge out"
                    )));
            }
        }
    }
}
