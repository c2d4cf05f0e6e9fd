//! The items of a graph or rule, and the edits that add to them or set their attributes.

use portwright_formats::picture::{EdgeSource, Element, Figure, NodeKey, Part, PortKey, Side};
use portwright_rules::Spanned;
use portwright_rules::syntax::{Attr, EdgeItem, Expr, ExprKind, Item, ItemKind, PortRef, RuleDecl, TypeRef};
use portwright_strategy::syntax::{GraphAttrs, GraphDecl, GraphPort, Word};

use super::{Refusal, refuse, unplaced};

/// An element of a drawing, with what it takes to find its item.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Node(NodeKey),
    Port(PortKey),
    /// An edge, bridge, wire or black hole, with its tail and head.
    Edge(EdgeSource, [PortKey; 2]),
}

impl Target {
    pub fn of(figure: &Figure, element: &Element) -> Option<Self> {
        let part = figure.find(element)?;
        Some(match (figure.element(part), part) {
            (Element::Node(node), _) => Self::Node(node),
            (Element::Port(port), _) => Self::Port(port),
            (Element::Edge(key), Part::Edge(edge)) => {
                Self::Edge(figure.edge_source(edge), [key.tail, key.head])
            }
            (Element::Edge(_), _) => return None,
        })
    }

    pub fn node(&self) -> Option<&NodeKey> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    /// Where it is drawn.
    pub fn side(&self) -> Side {
        match self {
            Self::Node(node) | Self::Port(PortKey { node, .. }) => node.side,
            Self::Edge(EdgeSource::Item(side, _), _) => *side,
            Self::Edge(EdgeSource::Graph(_) | EdgeSource::Terms, _) => Side::Graph,
        }
    }
}

/// The two sides of a rule, or a graph as a left side alone.
#[derive(Clone, Debug, Default)]
pub struct Body {
    pub(super) left: Vec<Item>,
    pub(super) right: Vec<Item>,
    is_rule: bool,
    /// For part of a graph, the number that each of its edges has in the whole.
    edge_numbers: Option<Vec<usize>>,
}

pub(super) fn out_of_date<T>() -> Result<T, Refusal> {
    refuse("the drawing was behind the text; try again")
}

impl Body {
    pub fn of_rule(rule: &RuleDecl) -> Self {
        Self { left: rule.left.clone(), right: rule.right.clone(), is_rule: true, edge_numbers: None }
    }

    pub(super) fn of_graph_items(left: Vec<Item>) -> Self {
        Self { left, ..Self::default() }
    }

    /// What a graph says of some of its nodes, and of the edges between them. It is for reading only.
    pub fn excerpt(graph: &GraphDecl, is_wanted: impl Fn(&str) -> bool) -> Self {
        let name = |word: Word| unplaced(graph.words.text(word));
        let wanted = |word: Word| is_wanted(graph.words.text(word));
        let port =
            |end: GraphPort| PortRef { node: name(end.node), port: name(end.port), is_variable: false };
        let attrs = |attrs: &GraphAttrs| {
            let value = |value| Spanned::unplaced(ExprKind::Literal(value));
            attrs
                .iter()
                .map(|(key, literal)| Attr { key: name(*key), value: value(literal.clone()) })
                .collect()
        };
        let names = |words: &[Word]| words.iter().copied().filter(|word| wanted(*word)).map(name).collect();
        let nodes = graph.nodes.iter().filter(|node| wanted(node.name)).map(|node| ItemKind::Node {
            name: name(node.name),
            node_type: TypeRef::Named(name(node.node_type)),
            attrs: attrs(&node.attrs),
        });
        let ports = graph.ports.iter().filter(|(end, _)| wanted(end.node));
        let ports = ports.map(|(end, given)| ItemKind::Port { port: port(*end), attrs: attrs(given) });
        let is_inside =
            |number: &usize| wanted(graph.edges[*number].tail.node) && wanted(graph.edges[*number].head.node);
        let numbers: Vec<_> = (0..graph.edges.len()).filter(is_inside).collect();
        let edges = numbers.iter().map(|number| &graph.edges[*number]).map(|edge| {
            let (tail, head) = (port(edge.tail), port(edge.head));
            ItemKind::Edge(EdgeItem {
                name: None,
                tail,
                head,
                directed: edge.directed,
                attrs: attrs(&edge.attrs),
            })
        });
        let position = graph.position.as_deref().map(|words| ItemKind::Position(names(words)));
        let items =
            nodes.chain(ports).chain(edges).chain(position).chain([ItemKind::Ban(names(&graph.banned))]);
        let left = items.map(Spanned::unplaced).collect();
        Self { left, edge_numbers: Some(numbers), ..Self::default() }
    }

    pub fn is_rule(&self) -> bool {
        self.is_rule
    }

    pub fn items(&self, side: Side) -> &[Item] {
        match side {
            Side::Graph | Side::Left => &self.left,
            Side::Right => &self.right,
            Side::Unless(index) => match self.left.get(index).map(|item| &item.value) {
                Some(ItemKind::Unless(items)) => items,
                _ => &[],
            },
        }
    }

    pub(super) fn items_mut(&mut self, side: Side) -> Result<&mut Vec<Item>, Refusal> {
        match side {
            Side::Graph | Side::Left => Ok(&mut self.left),
            Side::Right => Ok(&mut self.right),
            Side::Unless(index) => match self.left.get_mut(index).map(|item| &mut item.value) {
                Some(ItemKind::Unless(items)) => Ok(items),
                _ => out_of_date(),
            },
        }
    }

    /// Adds an item where a reader would look for it: nodes first, then edges, then the rest.
    pub(super) fn add(&mut self, side: Side, item: ItemKind) -> Result<(), Refusal> {
        let rank = |item: &ItemKind| match item {
            ItemKind::Node { .. } | ItemKind::Mention { .. } => 0,
            ItemKind::Port { .. } | ItemKind::Edge(_) => 1,
            ItemKind::Position(_) | ItemKind::Ban(_) | ItemKind::Unless(_) => 3,
            _ => 2,
        };
        let items = self.items_mut(side)?;
        let at = items.iter().rposition(|other| rank(other) <= rank(&item)).map_or(0, |last| last + 1);
        items.insert(at, Spanned::unplaced(item));
        Ok(())
    }

    pub fn add_node(&mut self, node: &NodeKey, node_type: TypeRef) -> Result<(), Refusal> {
        self.require_unused(&node.name)?;
        self.add(node.side, ItemKind::Node { name: unplaced(&node.name), node_type, attrs: Vec::new() })
    }

    pub(super) fn port_ref(&self, port: &PortKey) -> PortRef {
        let variable = port.name.strip_prefix('$').filter(|_| self.is_rule);
        let name = unplaced(variable.unwrap_or(&port.name));
        PortRef { node: unplaced(&port.node.name), port: name, is_variable: variable.is_some() }
    }

    /// The type of a node. That of a kept node is given on the left.
    pub fn type_of(&self, node: &NodeKey) -> Option<&TypeRef> {
        self.items(node.side).iter().chain(&self.left).find_map(|item| match &item.value {
            ItemKind::Node { name, node_type, .. } if name.value == *node.name => Some(node_type),
            _ => None,
        })
    }

    /// Whether a name is that of a node which the left side matches.
    pub fn is_matched(&self, name: &str) -> bool {
        self.is_rule && self.type_of(&NodeKey::new(Side::Left, name)).is_some()
    }

    /// The indices of the items that an element stands for, on its side.
    pub(super) fn indices(&self, target: &Target) -> Vec<usize> {
        let items = self.items(target.side());
        let those = |is_it: &dyn Fn(&ItemKind) -> bool| -> Vec<usize> {
            (0..items.len()).filter(|index| is_it(&items[*index])).collect()
        };
        match target {
            Target::Node(node) => those(
                &|item| matches!(item, ItemKind::Node { name, .. } | ItemKind::Mention { name, .. } if name.value == *node.name),
            ),
            Target::Port(key) => {
                let wanted = self.port_ref(key);
                those(&|item| matches!(item, ItemKind::Port { port, .. } if *port == wanted))
            }
            Target::Edge(source, ends) => {
                let index = match (*source, &self.edge_numbers) {
                    (EdgeSource::Item(_, index), _) => Some(index),
                    (EdgeSource::Terms, _) => None,
                    (EdgeSource::Graph(edge), numbers) => {
                        let nth =
                            numbers.as_ref().map_or(Ok(edge.index()), |all| all.binary_search(&edge.index()));
                        nth.ok().and_then(|nth| {
                            those(&|item| matches!(item, ItemKind::Edge(_))).get(nth).copied()
                        })
                    }
                };
                let ends = ends.each_ref().map(|end| self.port_ref(end));
                let is_still_it =
                    |index: &usize| items.get(*index).is_some_and(|item| self.joins(item, &ends));
                index.filter(is_still_it).into_iter().collect()
            }
        }
    }

    fn joins(&self, item: &ItemKind, [tail, head]: &[PortRef; 2]) -> bool {
        let is_it = |edge: &EdgeItem| edge.tail == *tail && edge.head == *head;
        match item {
            ItemKind::Edge(edge) => is_it(edge),
            ItemKind::Mention { name, .. } => {
                self.matched_edges().any(|edge| edge.name.as_ref() == Some(name) && is_it(edge))
            }
            ItemKind::Bridge { source, targets } => source == tail && targets.contains(head),
            ItemKind::Wire(one, other) => one == tail && other == head,
            ItemKind::Drop(ports) => ports.contains(tail),
            _ => false,
        }
    }

    pub(super) fn matched_edges(&self) -> impl Iterator<Item = &EdgeItem> {
        self.left
            .iter()
            .filter_map(|item| if let ItemKind::Edge(edge) = &item.value { Some(edge) } else { None })
    }

    /// The first item that an element stands for.
    pub fn item(&self, target: &Target) -> Option<&ItemKind> {
        self.indices(target).first().map(|index| &self.items(target.side())[*index].value)
    }

    pub(super) fn item_mut(&mut self, target: &Target) -> Result<&mut ItemKind, Refusal> {
        let Some(&index) = self.indices(target).first() else { return out_of_date() };
        Ok(&mut self.items_mut(target.side())?[index].value)
    }

    /// The attributes that are written on an element.
    pub fn attrs(&self, target: &Target) -> Vec<Attr> {
        let items = self.items(target.side());
        let written = |index: usize| attrs_of(&mut items[index].value.clone()).map(std::mem::take);
        self.indices(target).into_iter().filter_map(written).flatten().collect()
    }

    /// Sets an attribute, or removes it.
    pub fn set_attr(&mut self, target: &Target, key: &str, mut value: Option<Expr>) -> Result<(), Refusal> {
        if let (Target::Port(port), None) = (target, self.item(target)) {
            self.name_port(port)?;
        }
        let indices = self.indices(target);
        let items = self.items_mut(target.side())?;
        for &index in &indices {
            let Some(attrs) = attrs_of(&mut items[index].value) else { continue };
            attrs.retain_mut(|attr| {
                attr.key.value != key || value.take().map(|new| attr.value = new).is_some()
            });
        }
        if let Some(value) = value {
            let Some(attrs) = attrs_of(self.item_mut(target)?) else {
                return refuse("this has no attributes");
            };
            attrs.push(Attr { key: unplaced(key), value });
        } else if let (false, Some(ItemKind::Port { attrs, .. })) = (self.is_rule, self.item(target))
            && attrs.is_empty()
        {
            self.left.remove(indices[0]);
        }
        Ok(())
    }

    /// Says that a node has a port, which matters for one of any type.
    pub fn name_port(&mut self, port: &PortKey) -> Result<(), Refusal> {
        self.add(port.node.side, ItemKind::Port { port: self.port_ref(port), attrs: Vec::new() })
    }

    pub fn set_type(&mut self, node: &NodeKey, new: TypeRef) -> Result<(), Refusal> {
        match self.item_mut(&Target::Node(node.clone()))? {
            ItemKind::Node { node_type, .. } => *node_type = new,
            _ => return refuse("a kept node has the type that it has on the left"),
        }
        Ok(())
    }

    /// Edits an edge that is declared where it is drawn.
    pub fn edit_edge(&mut self, target: &Target, edit: impl FnOnce(&mut EdgeItem)) -> Result<(), Refusal> {
        let ItemKind::Edge(edge) = self.item_mut(target)? else {
            return refuse("a kept edge stays as it is");
        };
        edit(edge);
        Ok(())
    }

    pub fn rate(&self) -> Option<&Expr> {
        self.left
            .iter()
            .find_map(|item| if let ItemKind::Rate(rate) = &item.value { Some(rate) } else { None })
    }

    pub fn set_rate(&mut self, rate: Option<Expr>) -> Result<(), Refusal> {
        self.set_only(Side::Left, |item| matches!(item, ItemKind::Rate(_)), rate.map(ItemKind::Rate))
    }

    /// Puts an item, or none, in place of all those of a sort.
    pub(super) fn set_only(
        &mut self,
        side: Side,
        is_of_sort: impl Fn(&ItemKind) -> bool,
        mut new: Option<ItemKind>,
    ) -> Result<(), Refusal> {
        self.items_mut(side)?
            .retain_mut(|item| !is_of_sort(item) || new.take().map(|new| item.value = new).is_some());
        new.map_or(Ok(()), |item| self.add(side, item))
    }

    /// The conditions of a left side or of a negative pattern.
    pub fn conditions(&self, side: Side) -> impl Iterator<Item = &Expr> {
        self.items(side)
            .iter()
            .filter_map(|item| if let ItemKind::Where(test) = &item.value { Some(test) } else { None })
    }

    /// Replaces or removes a condition. One past the last is a new one.
    pub fn set_condition(&mut self, side: Side, nth: usize, test: Option<Expr>) -> Result<(), Refusal> {
        let items = self.items_mut(side)?;
        let index =
            (0..items.len()).filter(|index| matches!(items[*index].value, ItemKind::Where(_))).nth(nth);
        match (index, test) {
            (Some(index), Some(test)) => items[index].value = ItemKind::Where(test),
            (Some(index), None) => drop(items.remove(index)),
            (None, Some(test)) => self.add(side, ItemKind::Where(test))?,
            (None, None) => {}
        }
        Ok(())
    }
}

pub(super) fn attrs_of(item: &mut ItemKind) -> Option<&mut Vec<Attr>> {
    match item {
        ItemKind::Node { attrs, .. }
        | ItemKind::Mention { attrs, .. }
        | ItemKind::Port { attrs, .. }
        | ItemKind::Edge(EdgeItem { attrs, .. }) => Some(attrs),
        _ => None,
    }
}
