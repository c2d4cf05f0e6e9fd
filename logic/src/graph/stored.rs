//! Copies of terms and goals that are kept outside the graph, where backtracking cannot reach them.

use portwright_graphs::{Key, NodeId, Owner, TypeId, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::terms::Nodes;
use super::{Builder, Kind, NEXT, Terms};

/// A word with this bit names an earlier node by its number. Any other is a type, and above it a count of attributes.
const EARLIER: u32 = 1 << 31;

/// Whether a copy keeps the sharing of its original.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sharing {
    /// It does, cycles included.
    Kept,
    /// Only variables are shared, so two copies are equal just when the terms are variants.
    /// There is no copy if it would have more nodes than this.
    Unfolded(usize),
}

/// Some terms, as their nodes in depth-first order. Variables lose their attributes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Stored {
    words: SmallVec<[u32; 4]>,
    attrs: Box<[(Key, Value)]>,
}

/// What [`Stored::copy`] made.
#[derive(Debug)]
pub(crate) struct Copied {
    pub stored: Stored,
    /// The originals' variables, in the order met.
    pub variables: Nodes,
}

impl Stored {
    /// Copies terms, with all that they share.
    pub fn of(terms: Terms<'_>, roots: &[NodeId]) -> Copied {
        Self::copy(terms, roots, Sharing::Kept, None).expect("a copy that keeps its sharing has no limit")
    }

    /// Copies terms or goals. The `next` of the goal `last` is not followed.
    pub fn copy(
        terms: Terms<'_>,
        roots: &[NodeId],
        sharing: Sharing,
        last: Option<NodeId>,
    ) -> Option<Copied> {
        let (mut words, mut attrs, mut variables) = (SmallVec::<[u32; 4]>::new(), Vec::new(), Nodes::new());
        // A node to copy, or else the number of one that is copied.
        let mut pending: SmallVec<[Result<NodeId, u32>; 16]> = roots.iter().rev().copied().map(Ok).collect();
        let (mut numbers, mut count) = (FxHashMap::default(), 0);
        while let Some(next) = pending.pop() {
            let Ok(node) = next.map_err(|number| words.push(EARLIER | number)) else { continue };
            let kind = terms.kind(node);
            let may_recur = kind.is_var()
                || (sharing == Sharing::Kept
                    && !kind.is_atomic()
                    && (terms.is_shared(node) || roots.contains(&node)));
            if may_recur
                && let number = *numbers.entry(node).or_insert(count)
                && number != count
            {
                words.push(EARLIER | number);
                continue;
            }
            count += 1;
            let before = attrs.len();
            match kind {
                Kind::Var | Kind::Attvar => {
                    variables.push(node);
                    words.push(u32::from(terms.vocabulary.fixed(Kind::Var).0));
                    continue;
                }
                Kind::Compound | Kind::Args | Kind::Nil => {}
                _ if kind.is_atomic() => {
                    attrs.extend(terms.value(node).map(|name| (terms.vocabulary.keys.name, name.clone())))
                }
                _ => attrs.extend(
                    terms
                        .graph
                        .own_attrs(Owner::Node(node))
                        .into_iter()
                        .map(|(key, value)| (key, value.clone())),
                ),
            }
            words.push(u32::from(terms.graph.node_type(node).0) | ((attrs.len() - before) as u32) << 16);
            // The last goal leads to itself instead, as does any port without an edge.
            let leads_on =
                |port: u16| terms.follow(node, port).filter(|_| Some(node) != last || port != NEXT);
            pending.extend(terms.outward_ports(node).rev().map(|port| leads_on(port).ok_or(count - 1)));
            if matches!(sharing, Sharing::Unfolded(most) if words.len() > most) {
                return None;
            }
        }
        Some(Copied { stored: Self { words, attrs: attrs.into() }, variables })
    }

    /// Adds a fresh copy to the graph, and gives its roots.
    pub fn build(&self, builder: &mut Builder<'_>) -> Nodes {
        let (mut roots, mut made) = (Nodes::new(), SmallVec::<[NodeId; 32]>::new());
        let (mut attrs, mut open_ports) = (self.attrs.iter(), SmallVec::<[(NodeId, u16); 16]>::new());
        for &word in &self.words {
            let parent = open_ports.pop();
            let node = if word & EARLIER == 0 {
                let node = builder.graph.add_node(TypeId(word as u16), false);
                for (key, value) in attrs.by_ref().take((word >> 16) as usize) {
                    builder.graph.init_attr(Owner::Node(node), *key, value.clone());
                }
                open_ports.extend(builder.terms().outward_ports(node).rev().map(|port| (node, port)));
                made.push(node);
                node
            } else {
                made[(word & !EARLIER) as usize]
            };
            match parent {
                Some((parent, port)) => builder.link(parent, port, node),
                None => roots.push(node),
            }
        }
        roots
    }

    /// At least the number of its nodes.
    pub fn size(&self) -> usize {
        self.words.len()
    }

    pub fn memory_bytes(&self) -> usize {
        let held: usize = self.attrs.iter().map(|attr| size_of_val(attr) + attr.1.heap_bytes()).sum();
        size_of::<Self>() + size_of_val(&*self.words) + held
    }
}
