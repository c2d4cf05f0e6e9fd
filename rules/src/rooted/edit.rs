//! Rewriting by a rooted rule's script.

use portwright_graphs::{EdgeId, Graph, NodeId, Owner, Port};

use super::script::{Edit, Script, Target};
use crate::rewrite::evaluate;
use crate::{Chance, Fault, Interrupt, Match, Rewriter, Rule};

use super::Found;

impl Rewriter {
    /// Looks for the rule's match at `root`, which is all of P and of a type that the anchor allows.
    /// It is kept for [`Rewriter::apply_rooted`] until the next call.
    #[inline(always)]
    pub fn find_rooted(&mut self, rule: &Rule, root: NodeId, graph: &Graph, interrupt: &Interrupt) -> Found {
        if self.slots.len() < rule.slots_needed {
            self.slots.resize(rule.slots_needed, 0);
        }
        rule.find_rooted(root, graph, &mut self.slots, interrupt)
    }

    /// As [`Rewriter::find_rooted`], but the match in hand stays.
    #[inline]
    pub fn peek_rooted(&mut self, rule: &Rule, root: NodeId, graph: &Graph, interrupt: &Interrupt) -> Found {
        if self.spare_slots.len() < rule.slots_needed {
            self.spare_slots.resize(rule.slots_needed, 0);
        }
        rule.find_rooted(root, graph, &mut self.spare_slots, interrupt)
    }

    /// The match that [`Rewriter::find_rooted`] found.
    pub fn rooted_match(&self, rule: &Rule) -> Match {
        Match::new(&self.slots, rule.pattern.positive.slots.end)
    }

    /// Rewrites at the match that [`Rewriter::find_rooted`] found.
    #[inline(always)]
    pub fn apply_rooted(&mut self, rule: &Rule, graph: &mut Graph, chance: &mut Chance) -> Result<(), Fault> {
        let script = rule.rooted(graph.signature()).and_then(|rooted| rooted.script.as_ref());
        let Some(script) = script.filter(|script| self.read_pointers(script, graph)) else {
            return self.apply(rule, &self.rooted_match(rule), graph, chance);
        };
        let right = &rule.replacement;
        self.plan_cut(rule, graph, chance)?;
        if !right.assignments.is_empty() {
            evaluate(right, &mut self.values, graph, &self.slots, chance)?;
            self.values.reverse();
        }
        self.edit(script, graph);
        right.native.as_ref().map_or(Ok(()), |native| self.call(native, graph, chance))
    }

    /// Notes where each pointer points, and says whether the edges are as the script expects.
    #[inline(always)]
    fn read_pointers(&mut self, script: &Script, graph: &Graph) -> bool {
        let is_plain = |edge: EdgeId| !graph.has_set_attrs(Owner::Edge(edge));
        self.pointed_at.clear();
        for (slot, pointer) in (script.first_pointer..).zip(&script.pointers) {
            let Some(end) = graph.first_end(pointer.port(&self.slots)) else { return false };
            if !(end.is_tail()
                && graph.is_alone(end)
                && graph.is_directed(end.edge())
                && is_plain(end.edge()))
            {
                return false;
            }
            self.slots[slot] = end.edge().0;
            self.pointed_at.push(graph.port_of(end.opposite()));
        }
        script.reused.iter().all(|slot| is_plain(EdgeId(self.slots[*slot as usize])))
    }

    #[inline(always)]
    fn edit(&mut self, script: &Script, graph: &mut Graph) {
        let (slots, pointed_at) = (&mut self.slots[..], &self.pointed_at[..]);
        let node = |slots: &[u32], slot: &u32| NodeId(slots[*slot as usize]);
        let edge = |slots: &[u32], slot: &u32| EdgeId(slots[*slot as usize]);
        let port = |slots: &[u32], target: &Target| match target {
            Target::At(spot) => spot.port(slots),
            Target::Like(pointer) => pointed_at[*pointer as usize],
        };
        for edit in &script.edits {
            match edit {
                Edit::AddNode { slot, node_type, in_position } => {
                    slots[*slot as usize] = graph.add_node(*node_type, *in_position).0;
                }
                Edit::Renew { slot, donor, spared } => {
                    graph.renew_node(node(slots, donor), spared);
                    slots[*slot as usize] = slots[*donor as usize];
                }
                Edit::RemoveEdge(slot) => graph.remove_edge(edge(slots, slot)),
                Edit::MoveTail(slot, to) => graph.move_end(edge(slots, slot).tail(), to.port(slots)),
                Edit::MoveHead(slot, to) => graph.move_end(edge(slots, slot).head(), port(slots, to)),
                Edit::AddEdge { tail, head, directed } => {
                    graph.add_edge(tail.port(slots), port(slots, head), *directed);
                }
                Edit::Redirect { hub, to, spared } => {
                    let is_spared = |held: EdgeId| spared.iter().any(|slot| edge(slots, slot) == held);
                    redirect(hub.port(slots), to.map(|to| to.port(slots)), is_spared, graph);
                }
                Edit::Assign { slot, key, is_added } => match (self.values.pop(), is_added) {
                    (Some(value), true) => graph.init_attr(Owner::Node(node(slots, slot)), *key, value),
                    (Some(value), false) => graph.set_attr(Owner::Node(node(slots, slot)), *key, value),
                    (None, _) => {}
                },
                Edit::RemoveNode(slot) => graph.remove_node(node(slots, slot)),
                Edit::Place(slot, member) => graph.set_position(node(slots, slot), *member),
            }
        }
    }
}

#[inline(always)]
fn redirect(hub: Port, to: Option<Port>, is_spared: impl Fn(EdgeId) -> bool, graph: &mut Graph) {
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
