//! Edits that join things: edges, the arrow node of a rule, what it keeps and what it forbids.

use portwright_formats::picture::{NodeKey, PortKey, Side};
use portwright_rules::Spanned;
use portwright_rules::syntax::{EdgeItem, ItemKind, PortRef};

use super::names::fresh_name;
use super::removal::{GONE, sweep};
use super::{Body, Refusal, Target, refuse, unplaced};

/// What a drag between two ports of one side makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Connection {
    #[default]
    Edge,
    Directed,
    Wire,
}

impl Body {
    /// Joins two ports. Across the arrow node that is always a bridge.
    pub fn connect(&mut self, from: &PortKey, to: &PortKey, connection: Connection) -> Result<(), Refusal> {
        let (tail, head) = (self.port_ref(from), self.port_ref(to));
        let side = match (from.node.side, to.node.side) {
            (Side::Left, Side::Right) => return self.bridge(tail, head),
            (Side::Right, Side::Left) => return self.bridge(head, tail),
            (Side::Left, Side::Left) if connection == Connection::Wire && tail != head => {
                self.release(&tail);
                self.release(&head);
                return self.add(Side::Right, ItemKind::Wire(tail, head));
            }
            _ if connection == Connection::Wire => return refuse("a wire joins two ports of the left side"),
            (one, other) if one == other => one,
            (Side::Left, side) | (side, Side::Left) => side,
            _ => return refuse("a negative pattern can be joined only to itself and to the left side"),
        };
        let directed = connection == Connection::Directed;
        self.add(side, ItemKind::Edge(EdgeItem { name: None, tail, head, directed, attrs: Vec::new() }))
    }

    fn bridge(&mut self, from: PortRef, to: PortRef) -> Result<(), Refusal> {
        for item in &mut self.right {
            if let ItemKind::Bridge { source, targets } = &mut item.value
                && *source == from
            {
                targets.extend((!targets.contains(&to)).then_some(to));
                return Ok(());
            }
        }
        self.release(&from);
        self.add(Side::Right, ItemKind::Bridge { source: from, targets: vec![to] })
    }

    /// Takes a port out of the arrow node, since it may be the source of only one thing there.
    fn release(&mut self, port: &PortRef) {
        for item in &mut self.right {
            match &mut item.value {
                ItemKind::Drop(ports) => ports.retain(|other| other != port),
                ItemKind::Bridge { source, .. } if source == port => item.value = GONE,
                ItemKind::Wire(one, other) if one == port || other == port => item.value = GONE,
                _ => {}
            }
        }
        sweep(&mut self.right);
    }

    pub fn is_dropped(&self, port: &PortKey) -> bool {
        let port = self.port_ref(port);
        self.right.iter().any(|item| matches!(&item.value, ItemKind::Drop(ports) if ports.contains(&port)))
    }

    /// Sends the outside edges of a matched port to the black hole, or stops doing so.
    pub fn set_dropped(&mut self, port: &PortKey, dropped: bool) -> Result<(), Refusal> {
        let port = self.port_ref(port);
        self.release(&port);
        if dropped { self.add(Side::Right, ItemKind::Drop(vec![port])) } else { Ok(()) }
    }

    pub fn is_closed(&self, key: &PortKey) -> bool {
        let (port, items) = (self.port_ref(key), self.items(key.node.side));
        items.iter().any(|item| matches!(&item.value, ItemKind::Closed(ports) if ports.contains(&port)))
    }

    pub fn set_closed(&mut self, key: &PortKey, closed: bool) -> Result<(), Refusal> {
        let port = self.port_ref(key);
        let items = self.items_mut(key.node.side)?;
        for item in items.iter_mut() {
            if let ItemKind::Closed(ports) = &mut item.value {
                ports.retain(|other| *other != port);
            }
        }
        sweep(items);
        if closed { self.add(key.node.side, ItemKind::Closed(vec![port])) } else { Ok(()) }
    }

    /// Whether the right side repeats a node or edge of the left.
    pub fn is_kept(&self, target: &Target) -> bool {
        match self.item(target) {
            Some(ItemKind::Node { name, .. } | ItemKind::Edge(EdgeItem { name: Some(name), .. })) => {
                self.mentions(name)
            }
            _ => false,
        }
    }

    fn mentions(&self, wanted: &str) -> bool {
        self.right
            .iter()
            .any(|item| matches!(&item.value, ItemKind::Mention { name, .. } if name.value == wanted))
    }

    /// Repeats nodes and edges of the left side on the right. An edge takes its nodes with it.
    pub fn keep(&mut self, targets: &[Target]) -> Result<(), Refusal> {
        for target in targets.iter().filter(|target| target.side() == Side::Left) {
            let used = self.names();
            let spare = unplaced(&fresh_name("e", |name| used.contains(name)));
            let names = match self.item_mut(target) {
                Ok(ItemKind::Node { name, .. }) => vec![name.clone()],
                Ok(ItemKind::Edge(EdgeItem { name, tail, head, .. })) => {
                    vec![tail.node.clone(), head.node.clone(), name.get_or_insert(spare).clone()]
                }
                _ => continue,
            };
            for name in names {
                if !self.mentions(&name) {
                    self.add(Side::Right, ItemKind::Mention { name, attrs: Vec::new() })?;
                }
            }
        }
        Ok(())
    }

    /// Lets the rule delete a node or edge of the left side.
    pub fn stop_keeping(&mut self, target: &Target) -> Result<(), Refusal> {
        match self.item_mut(target)?.clone() {
            ItemKind::Node { name, .. } => self.delete(&[Target::Node(NodeKey::new(Side::Right, &name))]),
            ItemKind::Edge(edge) => {
                self.forget_edges(edge.name.as_slice());
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Moves nodes and edges of the left side into a new negative pattern, with the nodes' other edges.
    pub fn forbid(&mut self, targets: &[Target]) -> Result<(), Refusal> {
        let targets: Vec<_> = targets.iter().filter(|target| target.side() == Side::Left).cloned().collect();
        let chosen: Vec<_> = targets.iter().flat_map(|target| self.indices(target)).collect();
        let moves = |port: &PortRef| {
            targets.iter().filter_map(Target::node).any(|node| *node.name == port.node.value)
        };
        let moved = self.left.iter().enumerate().filter_map(|(index, item)| match &item.value {
            ItemKind::Edge(edge) if moves(&edge.tail) || moves(&edge.head) => Some(item.value.clone()),
            ItemKind::Port { port, .. } => moves(port).then(|| item.value.clone()),
            ItemKind::Closed(ports) => {
                Some(ItemKind::Closed(ports.iter().filter(|port| moves(port)).cloned().collect()))
            }
            _ => chosen.contains(&index).then(|| item.value.clone()),
        });
        let mut moved: Vec<_> = moved.map(Spanned::unplaced).collect();
        sweep(&mut moved);
        if moved.is_empty() {
            return refuse("select nodes or edges of the left side first");
        }
        self.delete(&targets)?;
        self.add(Side::Left, ItemKind::Unless(moved))
    }
}
