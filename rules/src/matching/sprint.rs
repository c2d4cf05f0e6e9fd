//! Many rewrites in one loop, for `repeat` over a choice of rules with nothing to record or undo.
//!
//! The loop makes exactly the rewrites that finding each first match in turn would make. It handles
//! only leads that strides decide, and stops short at anything else.

use portwright_graphs::{Graph, Interaction};

use super::stride::advance;
use super::{Matcher, position_is_small};
use crate::{Chance, Fault, Rewriter, RuleId};

/// Bounds on a [`Matcher::sprint`].
#[derive(Clone, Copy, Debug)]
pub struct Course {
    /// The most rewrites to make.
    pub rewrites: u64,
    /// The most nodes to grow the graph to.
    pub max_nodes: usize,
}

impl Matcher {
    /// Rewrites again and again by the first of `rules` that matches, for as long as that is simple.
    /// Gives the number of rewrites made, which may be none, and any fault with its rule.
    pub fn sprint(
        &mut self,
        rules: &[RuleId],
        course: Course,
        graph: &mut Graph,
        rewriter: &mut Rewriter,
        chance: &mut Chance,
    ) -> (u64, Option<(RuleId, Fault)>) {
        self.absorb(graph);
        let (all_rules, trackers) = (&self.rules[..], &mut self.trackers[..]);
        let has_room = graph.node_count() as u64 + course.rewrites * Interaction::CAPACITY as u64
            <= course.max_nodes as u64;
        let is_net = has_room
            && graph.allows_interactions()
            && self.watches.subscribers.iter().all(|tracker| self.net.covers(*tracker));
        let mut made = if is_net { self.net.sprint(rules, course.rewrites, graph, trackers) } else { 0 };
        while made < course.rewrites && !position_is_small(graph) {
            let Some(&id) = rules.iter().find(|id| !trackers[id.index()].is_exhausted()) else { break };
            let (rule, tracker) = (&all_rules[id.index()], &mut trackers[id.index()]);
            let Some(lead) = tracker.newest().filter(|_| rule.is_simple) else { break };
            let plan = rule.plans.whole.plan(&rule.pattern, lead.slot());
            if plan.is_costly(lead, graph) || rule.would_outgrow(course.max_nodes, graph) {
                break;
            }
            let slots = rewriter.slots_for(rule);
            slots[lead.slot()] = lead.element;
            let Some(steps_left) = advance(&plan.steps, graph, slots) else {
                tracker.settle_newest(true);
                continue;
            };
            if !steps_left.is_empty() {
                break;
            }
            tracker.settle_newest(plan.is_used_up_by(lead, rule));
            let is_light = match rewriter.apply_in_place(rule, graph, chance) {
                Ok(is_light) => is_light,
                Err(fault) => return (made, Some((id, fault))),
            };
            made += 1;
            self.watches.dispatch(graph, trackers);
            graph.clear_events();
            if !is_light {
                break;
            }
        }
        (made, None)
    }
}
