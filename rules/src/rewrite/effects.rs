//! Carrying out a rule's `do` items.

use portwright_graphs::{Graph, NodeId, Value};
use smallvec::SmallVec;

use super::{Cut, Rewriter};
use crate::native::{Call, Host, NativeCall};
use crate::{Chance, Fault, FaultKind, Rule};

impl Rewriter {
    /// The choice point that the last rewrite cut back to, by `cut(k)` or through a native function.
    #[inline]
    pub fn take_cut(&mut self) -> Option<usize> {
        self.cut.take()
    }

    /// The state of the native functions, once one has been called. It can be handed on to another run.
    pub fn host(&mut self) -> &mut Option<Box<dyn Host>> {
        &mut self.host
    }

    /// The memory that the native functions hold.
    #[inline]
    pub fn host_bytes(&self) -> usize {
        self.host_bytes
    }

    /// Works out the rule's `cut(k)`, which reads the graph as it is before the rewrite.
    #[inline]
    pub(crate) fn plan_cut(&mut self, rule: &Rule, graph: &Graph, chance: &mut Chance) -> Result<(), Fault> {
        let Some(Cut::To(choice)) = &rule.replacement.cut else { return Ok(()) };
        match choice.evaluate(&|leaf| leaf.value(graph, &self.slots), Some(chance))? {
            Value::Int(choice @ 0..) => self.cut = Some(choice as usize),
            other => {
                let cause = format!("`cut` takes a value that `choice()` gave, not {other}");
                return Err(Fault::new(FaultKind::Misuse(cause), choice.span()));
            }
        }
        Ok(())
    }

    /// Calls the native function of a rule whose right side is in the slots.
    #[inline(never)]
    pub(crate) fn call(
        &mut self,
        native: &NativeCall,
        graph: &mut Graph,
        chance: &mut Chance,
    ) -> Result<(), Fault> {
        let fault = |kind| Fault::new(kind, native.name.span);
        let Some((natives, function)) = native.linked.get() else {
            let cause = format!("the native function `{}` cannot be called here", native.name.value);
            return Err(fault(FaultKind::Misuse(cause)));
        };
        let host = match &mut self.host {
            Some(host) => host,
            none => none.insert(natives.start(graph.signature()).map_err(FaultKind::Misuse).map_err(fault)?),
        };
        let nodes: SmallVec<[NodeId; 4]> =
            native.nodes.iter().map(|slot| NodeId(self.slots[*slot])).collect();
        let mut call = Call { graph, nodes: &nodes, room: self.max_edges, chance, cut: &mut self.cut };
        let outcome = host.call(*function, &mut call);
        self.host_bytes = host.memory_bytes();
        outcome.map_err(fault)
    }
}
