//! Checked rules and their matches.

use std::sync::{Arc, OnceLock};

use portwright_graphs::{EdgeId, EdgeImage, Graph, NodeId, PortName, Serial, Signature};
use smallvec::SmallVec;

use crate::matching::{Plans, Search};
use crate::native::Natives;
use crate::pattern::{Pattern, Shape};
use crate::rewrite::{Cut, Recycling, Replacement};
use crate::rooted::Rooted;
use crate::syntax::{Name, RuleDecl};
use crate::{Diagnostic, Fault, Interrupt, Span};

/// The place of a rule in its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u32);

impl RuleId {
    /// The index, for use with side tables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A rule that has been checked and compiled.
#[derive(Debug)]
pub struct Rule {
    name: String,
    span: Span,
    pub(crate) pattern: Pattern,
    pub(crate) plans: Plans,
    pub(crate) replacement: Replacement,
    /// These are compiled when first needed, since a large program may run few of its rules.
    recycling: OnceLock<Recycling>,
    pub(crate) rooted: OnceLock<Option<Rooted>>,
    /// The negative patterns that stand apart from the match, by index, each as a left side of its own.
    pub(crate) lookouts: Vec<(usize, Rule)>,
    /// Whether its leads alone say where it matches: it has no guard, lookout or random condition.
    pub(crate) is_simple: bool,
}

/// Where a rule's left side lies in a graph: its nodes, then its edges, then its port variables.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Match(pub(crate) SmallVec<[u32; Match::INLINE]>);

impl Match {
    /// The most slots that are held without allocating.
    pub(crate) const INLINE: usize = 6;

    /// The match in the first `len` slots.
    #[inline]
    pub(crate) fn new(slots: &[u32], len: usize) -> Self {
        match slots.first_chunk() {
            Some(chunk) if len <= Self::INLINE => Self(SmallVec::from_buf_and_len(*chunk, len)),
            _ => Self(SmallVec::from_slice(&slots[..len])),
        }
    }
}

/// A match as plain values, each list in the order in which the rule was written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MatchImage {
    /// The matched nodes.
    pub nodes: Vec<Serial>,
    /// The matched edges.
    pub edges: Vec<EdgeImage>,
    /// The ports that the port variables stand for.
    pub ports: Vec<PortName>,
}

impl Rule {
    /// Checks a rule, adding the attribute names that it uses to `signature`. Every mistake is
    /// reported, and then the result is `None`.
    pub fn check(
        declaration: &RuleDecl,
        signature: &mut Signature,
        report: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let (pattern, replacement) = crate::check::check(declaration, signature, report)?;
        let mut rule = Self::new(&declaration.name, pattern, replacement);
        for (index, pattern) in crate::check::detached_negatives(declaration, signature) {
            rule.lookouts.push((index, Self::new(&declaration.name, pattern, Replacement::default())));
        }
        rule.is_simple =
            rule.lookouts.is_empty() && rule.pattern.gambles.is_empty() && !rule.plans.has_guards();
        Some(rule)
    }

    fn new(name: &Name, pattern: Pattern, replacement: Replacement) -> Self {
        Self {
            name: name.value.clone(),
            span: name.span,
            plans: Plans::new(&pattern),
            pattern,
            replacement,
            recycling: OnceLock::new(),
            rooted: OnceLock::new(),
            lookouts: Vec::new(),
            is_simple: false,
        }
    }

    #[inline]
    pub(crate) fn recycling(&self) -> &Recycling {
        self.recycling.get_or_init(|| Recycling::plan(&self.pattern, &self.replacement))
    }

    /// Finds the native function that the rule calls, if it calls one. The first library to have it stays.
    pub fn link(&self, natives: &Arc<dyn Natives>) -> Result<(), Diagnostic> {
        let Some(call) = &self.replacement.native else { return Ok(()) };
        let Some(function) = natives.find(&call.name, call.nodes.len()) else {
            let nodes = if call.nodes.len() == 1 {
                "1 node".to_owned()
            } else {
                format!("{} nodes", call.nodes.len())
            };
            let message = format!("there is no native function `{}` that takes {nodes}", call.name.value);
            return Err(Diagnostic::error(call.name.span, message).suggesting(&call.name, ["cut"]));
        };
        call.linked.get_or_init(|| (Arc::clone(natives), function));
        Ok(())
    }

    /// Whether a rewrite reads or changes more than the graph: by `choice()`, a cut or a native function.
    pub fn has_effects(&self) -> bool {
        let right = &self.replacement;
        right.cut.is_some()
            || right.native.is_some()
            || right.assignments.iter().any(|assignment| assignment.value.misplaced_choice().is_some())
    }

    /// Whether it has `do cut()`, so that nothing else is tried once it matches.
    #[inline]
    pub fn commits(&self) -> bool {
        matches!(self.replacement.cut, Some(Cut::Own))
    }

    /// The rule's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the name was declared.
    pub fn span(&self) -> Span {
        self.span
    }

    /// How often each match fires in a unit of time, if the rule says.
    #[inline]
    pub fn rate(&self) -> Option<f64> {
        self.pattern.rate
    }

    /// The names of the left side's nodes.
    pub fn node_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.pattern.elements[..self.pattern.node_count].iter().map(|element| element.name.as_str())
    }

    /// The names of the left side's port variables, without their `$`.
    pub fn port_variable_names(&self) -> impl ExactSizeIterator<Item = &str> {
        let slots = self.pattern.edge_slots().end..self.pattern.positive.slots.end;
        self.pattern.elements[slots].iter().map(|element| element.name.as_str())
    }

    /// Whether a condition calls `random`.
    pub fn matches_at_random(&self) -> bool {
        !self.pattern.gambles.is_empty()
    }

    /// Whether the right side calls `random`.
    pub fn assigns_at_random(&self) -> bool {
        self.replacement.assignments.iter().any(|assignment| assignment.value.is_random())
    }

    /// Whether a rewrite would grow the graph past this many nodes.
    #[inline]
    pub fn would_outgrow(&self, max_nodes: usize, graph: &Graph) -> bool {
        let (made, deleted) = (self.replacement.new_nodes.len(), self.replacement.deleted_nodes.len());
        made > deleted && graph.node_count() + (made - deleted) > max_nodes
    }

    /// The nodes of a match, in the order of [`Rule::node_names`].
    pub fn matched_nodes<'m>(&self, found: &'m Match) -> impl ExactSizeIterator<Item = NodeId> + use<'m> {
        found.0[..self.pattern.node_count].iter().map(|raw| NodeId(*raw))
    }

    /// The edges of a match, in the order written.
    pub fn matched_edges<'m>(&self, found: &'m Match) -> impl ExactSizeIterator<Item = EdgeId> + use<'m> {
        found.0[self.pattern.edge_slots()].iter().map(|raw| EdgeId(*raw))
    }

    /// A match as plain values.
    pub fn image(&self, graph: &Graph, found: &Match) -> MatchImage {
        MatchImage {
            nodes: self.matched_nodes(found).map(|node| graph.serial(node)).collect(),
            edges: self.matched_edges(found).map(|edge| graph.edge_image(edge)).collect(),
            ports: found.0[self.pattern.edge_slots().end..].iter().map(|raw| PortName(*raw)).collect(),
        }
    }

    /// The match that an image describes, if it is one in this graph. `find` gives the node with
    /// a serial. Conditions that call `random` are taken to hold.
    pub fn locate(
        &self,
        graph: &Graph,
        image: &MatchImage,
        find: impl Fn(Serial) -> Option<NodeId>,
    ) -> Result<Option<Match>, Fault> {
        let Some(found) = self.fill(graph, image, find) else { return Ok(None) };
        let mut slots = found.0.to_vec();
        slots.resize(self.pattern.elements.len(), 0);
        let holds =
            Search::new(self, graph, &mut slots, &Interrupt::default()).confirms(&self.plans.whole)?;
        Ok(holds.then_some(found))
    }

    fn fill(
        &self,
        graph: &Graph,
        image: &MatchImage,
        find: impl Fn(Serial) -> Option<NodeId>,
    ) -> Option<Match> {
        let pattern = &self.pattern;
        let variables = pattern.elements[pattern.positive.slots.clone()].iter();
        let variables = variables.filter(|element| matches!(element.shape, Shape::PortVariable)).count();
        if (image.nodes.len(), image.edges.len(), image.ports.len())
            != (pattern.node_count, pattern.edge_count, variables)
        {
            return None;
        }
        let mut slots: SmallVec<[u32; 6]> =
            image.nodes.iter().map(|serial| Some(find(*serial)?.0)).collect::<Option<_>>()?;
        for edge in &image.edges {
            let mut alike = graph.edges_like(edge, find(edge.tail.node)?, find(edge.head.node)?);
            let unused = alike.find(|edge| !slots[pattern.node_count..].contains(&edge.0))?;
            slots.push(unused.0);
        }
        slots.extend(image.ports.iter().map(|name| name.0));
        Some(Match(slots))
    }
}
