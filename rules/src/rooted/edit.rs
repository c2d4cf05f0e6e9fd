//! Rewriting by a rooted rule's script.

use portwright_graphs::{EdgeId, Edits, Graph, NodeId, Owner, Port, PortIndex, Value};

use super::script::{Edit, Script, Target};
use crate::rewrite::{Cut, evaluate};
use crate::{Chance, Fault, Interrupt, Match, Rewriter, Rule};

use super::Found;

impl Rewriter {
    /// Makes room for a rule, which must be done before it is looked for at a root.
    pub fn prepare(&mut self, rule: &Rule) {
        let (pattern, right) = (&rule.pattern, &rule.replacement);
        let needed = pattern.elements.len() + right.new_nodes.len() + right.arrow.len();
        for slots in [&mut self.slots, &mut self.spare_slots] {
            slots.resize(slots.len().max(needed), 0);
        }
        self.pointed_at
            .resize(self.pointed_at.len().max(right.arrow.len()), Port::new(NodeId(0), PortIndex(0)));
    }

    /// Looks for the rule's match at `root`, which is all of P and of a type that the anchor allows.
    /// It is kept for [`Rewriter::apply_rooted`] until the next call.
    #[inline(always)]
    pub fn find_rooted(&mut self, rule: &Rule, root: NodeId, graph: &Graph, interrupt: &Interrupt) -> Found {
        rule.find_rooted(root, graph, &mut self.slots, interrupt)
    }

    /// As [`Rewriter::find_rooted`], but the match in hand stays.
    #[inline]
    pub fn peek_rooted(&mut self, rule: &Rule, root: NodeId, graph: &Graph, interrupt: &Interrupt) -> Found {
        rule.find_rooted(root, graph, &mut self.spare_slots, interrupt)
    }

    /// The match that [`Rewriter::find_rooted`] found.
    pub fn rooted_match(&self, rule: &Rule) -> Match {
        Match::new(&self.slots, rule.pattern.positive.slots.end)
    }

    /// Rewrites at the match that [`Rewriter::find_rooted`] found.
    #[inline(never)]
    pub fn apply_rooted(&mut self, rule: &Rule, graph: &mut Graph, chance: &mut Chance) -> Result<(), Fault> {
        let script = match rule.rooted(graph).and_then(|rooted| rooted.script.as_ref()) {
            Some(script) if read_pointers(script, graph, &mut self.slots, &mut self.pointed_at) => script,
            _ => return self.apply(rule, &self.rooted_match(rule), graph, chance),
        };
        let right = &rule.replacement;
        if matches!(right.cut, Some(Cut::To(_))) {
            self.plan_cut(rule, graph, chance)?;
        }
        if !right.assignments.is_empty() {
            evaluate(right, &mut self.values, graph, &self.slots, chance)?;
            self.values.reverse();
        }
        if !script.edits.is_empty() {
            graph.reserve(&script.new_nodes, script.new_edges);
            match graph.quick() {
                Some(mut quick) => {
                    edit(script, &mut quick, &mut self.slots, &self.pointed_at, &mut self.values)
                }
                None => edit_in_full(script, graph, &mut self.slots, &self.pointed_at, &mut self.values),
            }
        }
        right.native.as_ref().map_or(Ok(()), |native| self.call(native, graph, chance))
    }
}

/// Notes where each pointer points, and says whether the edges are as the script expects.
#[inline(always)]
fn read_pointers(script: &Script, graph: &Graph, slots: &mut [u32], pointed_at: &mut [Port]) -> bool {
    for (place, pointer) in script.pointers.iter().enumerate() {
        match graph.sole_link(pointer.port(slots)) {
            Ok(link) if link.end.is_tail() && link.directed && link.is_plain => {
                (slots[script.first_pointer + place], pointed_at[place]) = (link.end.edge().0, link.far);
            }
            _ => return false,
        }
    }
    script.reused.iter().all(|slot| !graph.has_set_attrs(Owner::Edge(EdgeId(slots[*slot as usize]))))
}

#[inline(never)]
fn edit_in_full(
    script: &Script,
    graph: &mut Graph,
    slots: &mut [u32],
    pointed_at: &[Port],
    values: &mut Vec<Value>,
) {
    edit(script, graph, slots, pointed_at, values);
}

#[inline(always)]
fn edit(
    script: &Script,
    graph: &mut impl Edits,
    slots: &mut [u32],
    pointed_at: &[Port],
    values: &mut Vec<Value>,
) {
    let node = |slots: &[u32], slot: &u32| NodeId(slots[*slot as usize]);
    let edge = |slots: &[u32], slot: &u32| EdgeId(slots[*slot as usize]);
    let port = |slots: &[u32], target: &Target| match target {
        Target::At(spot) => spot.port(slots),
        Target::Like(pointer) => pointed_at[*pointer as usize],
    };
    for edit in &script.edits {
        match edit {
            Edit::AddNode { slot, node_type, arity, in_position } => {
                slots[*slot as usize] = graph.add_node(*node_type, *arity, *in_position).0;
            }
            Edit::Renew { slot, donor, spared } => {
                graph.renew_node(node(slots, donor), spared);
                slots[*slot as usize] = slots[*donor as usize];
            }
            Edit::RemoveEdge(slot) => graph.remove_edge(edge(slots, slot)),
            Edit::MoveTail(slot, to) => graph.move_end(edge(slots, slot).tail(), to.port(slots)),
            Edit::MoveHead(slot, to) => graph.move_end(edge(slots, slot).head(), port(slots, to)),
            Edit::AddEdge { tail, head, directed } => {
                graph.add_edge(tail.port(slots), port(slots, head), *directed)
            }
            Edit::Redirect { hub, to, spared } => {
                let is_spared = |held: EdgeId| spared.iter().any(|slot| edge(slots, slot) == held);
                redirect(hub.port(slots), to.map(|to| to.port(slots)), is_spared, graph);
            }
            Edit::Assign { slot, key } => {
                if let Some(value) = values.pop() {
                    graph.set_attr(node(slots, slot), *key, value);
                }
            }
            Edit::RemoveNode(slot) => graph.remove_node(node(slots, slot)),
            Edit::Place(slot, member) => graph.set_position(node(slots, slot), *member),
        }
    }
}

#[inline(always)]
fn redirect(hub: Port, to: Option<Port>, is_spared: impl Fn(EdgeId) -> bool, graph: &mut impl Edits) {
    let mut next = graph.first_end(hub);
    while let Some(end) = next {
        next = graph.next_end(end);
        match to {
            _ if is_spared(end.edge()) => {}
            Some(to) => graph.move_end(end, to),
            None => {
                // A loop on the hub takes its other end with it.
                if next == Some(end.opposite()) {
                    next = graph.next_end(end.opposite());
                }
                graph.remove_edge(end.edge());
            }
        }
    }
}
