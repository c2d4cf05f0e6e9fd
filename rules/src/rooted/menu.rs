//! Indexing a choice of rules by the type of the node in P, and by one of that node's neighbours.
//!
//! Lists of candidates are made when first asked for, so a large program pays only for what it runs.

use std::cmp::Reverse;
use std::ops::Range;

use portwright_graphs::{BigInt, Graph, Key, NodeId, Owner, Port, PortIndex, Signature, TypeId, Value};
use rustc_hash::FxHashMap;

use super::probe::Demand;
use crate::{Rule, RuleId};

/// A list of places in a [`Menu`], in rising order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidates {
    start: u32,
    end: u32,
}

/// A list of rules, with an index that says which of them might match.
#[derive(Debug)]
pub struct Menu {
    rules: Vec<RuleId>,
    /// The places of the rules whose anchor has one type, by that type; and those of the rest.
    by_anchor: FxHashMap<TypeId, Vec<u32>>,
    open: Vec<u32>,
    /// By the type of the node in P.
    pages: Vec<Option<Box<Page>>>,
    /// Every list of candidates, end to end. The first has all the places.
    lists: Vec<u32>,
}

#[derive(Debug, Default)]
struct Page {
    all: Candidates,
    /// The port that leads to the neighbour that tells most of these rules apart, and its attribute that does.
    port: Option<PortIndex>,
    key: Option<Key>,
    /// The rules that do not name values for that attribute.
    unkeyed: Vec<u32>,
    /// By the neighbour's type: if it has just its defaults, and if it has a value that no rule names.
    by_type: Vec<[Option<Candidates>; 2]>,
    by_value: FxHashMap<Value, Keyed>,
}

/// The rules that name one value, and the candidates for each type that has been met with it.
#[derive(Debug, Default)]
struct Keyed {
    places: Vec<u32>,
    by_type: Vec<(TypeId, Candidates)>,
}

/// The same key for values that are equal in the language.
fn whole(value: &Value) -> Option<Value> {
    let Value::Float(float) = value else { return None };
    (float.fract() == 0.0).then(|| BigInt::try_from(*float).ok().map(Value::integer))?
}

impl Menu {
    /// The menu of these rules, in this order.
    pub fn new(rules: Vec<RuleId>, all: &[Rule]) -> Self {
        let (mut by_anchor, mut open) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (place, rule) in (0..).zip(&rules) {
            match all[rule.index()].anchor_types().and_then(|types| types.only()) {
                Some(node_type) => by_anchor.entry(node_type).or_default().push(place),
                None => open.push(place),
            }
        }
        Self { lists: (0..rules.len() as u32).collect(), rules, by_anchor, open, pages: Vec::new() }
    }

    /// The rule at a place.
    #[inline(always)]
    pub fn rule(&self, place: u32) -> RuleId {
        self.rules[place as usize]
    }

    /// The places in a list.
    #[inline(always)]
    pub fn places(&self, list: Candidates) -> &[u32] {
        &self.lists[list.start as usize..list.end as usize]
    }

    /// Every place.
    pub fn everything(&self) -> Candidates {
        Candidates { start: 0, end: self.rules.len() as u32 }
    }

    /// The rules that might match, given that `root` is all of P.
    #[inline(always)]
    pub fn candidates(&mut self, root: NodeId, graph: &Graph, all: &[Rule]) -> Candidates {
        let root_type = graph.node_type(root);
        let page = match self.pages.get(root_type.index()) {
            Some(Some(page)) => page,
            _ => self.add_page(root_type, graph.signature(), all),
        };
        let Some(Ok(link)) = page.port.map(|port| graph.sole_link(Port::new(root, port))) else {
            return page.all;
        };
        let (node, node_type) = (link.far.node, link.far_type);
        if (page.key.is_none() || !graph.has_set_attrs(Owner::Node(node)))
            && let Some([Some(known), _]) = page.by_type.get(node_type.index())
        {
            return *known;
        }
        self.look_up(root_type, node, graph, all)
    }

    #[inline(never)]
    fn look_up(&mut self, root_type: TypeId, node: NodeId, graph: &Graph, all: &[Rule]) -> Candidates {
        let Some(page) = &mut self.pages[root_type.index()] else { return Candidates::default() };
        let (node_type, port) = (graph.node_type(node), page.port);
        let value = page.key.and_then(|key| graph.attr(Owner::Node(node), key));
        let keyed = value.and_then(|value| page.by_value.get_mut(whole(value).as_ref().unwrap_or(value)));
        let mut list = |named: &[u32]| {
            let admits = |place: &u32| {
                let demands = all[self.rules[*place as usize].index()].demands(graph.signature());
                demands.iter().all(|demand| Some(demand.port) != port || demand.types.contains(node_type))
            };
            add_list(&mut self.lists, named.iter().chain(&page.unkeyed).copied().filter(admits))
        };
        let has_defaults = page.key.is_none() || !graph.has_set_attrs(Owner::Node(node));
        if page.by_type.len() <= node_type.index() {
            page.by_type.resize(node_type.index() + 1, [None; 2]);
        }
        let [with_defaults, unnamed] = &mut page.by_type[node_type.index()];
        let found = match keyed {
            None => *unnamed.get_or_insert_with(|| list(&[])),
            Some(keyed) => match keyed.by_type.iter().find(|known| known.0 == node_type) {
                Some(known) => known.1,
                None => keyed.by_type.push_mut((node_type, list(&keyed.places))).1,
            },
        };
        if has_defaults {
            *with_defaults = Some(found);
        }
        found
    }

    #[cold]
    fn add_page(&mut self, root_type: TypeId, signature: &Signature, all: &[Rule]) -> &Page {
        let rule = |place: &u32| &all[self.rules[*place as usize].index()];
        let open = self
            .open
            .iter()
            .filter(|place| rule(place).anchor_types().is_none_or(|types| types.contains(root_type)));
        let places = self.by_anchor.get(&root_type).into_iter().flatten().chain(open).copied();
        let mut page = Page { all: add_list(&mut self.lists, places), ..Page::default() };
        let range: Range<usize> = page.all.start as usize..page.all.end as usize;
        let demands: Vec<_> =
            self.lists[range].iter().map(|place| (*place, rule(place).demands(signature))).collect();
        let every_demand = || demands.iter().flat_map(|(_, demands)| demands);
        let is_selective = |demand: &&Demand<'_>| demand.values.is_some() || demand.types.only().is_some();
        page.port = commonest(every_demand().filter(is_selective).map(|demand| demand.port))
            .filter(|_| demands.len() > 1);
        let at_port = |demand: &&Demand<'_>| Some(demand.port) == page.port;
        page.key =
            commonest(every_demand().filter(at_port).filter_map(|demand| Some(demand.values.as_ref()?.0)));
        for (place, demands) in &demands {
            let values = demands.iter().filter(at_port).filter_map(|demand| demand.values.as_ref());
            match values.into_iter().find(|(key, _)| Some(*key) == page.key) {
                None => page.unkeyed.push(*place),
                Some((_, values)) => values.iter().for_each(|value| {
                    let key = whole(value).unwrap_or_else(|| Value::clone(value));
                    page.by_value.entry(key).or_default().places.push(*place);
                }),
            }
        }
        if self.pages.len() <= root_type.index() {
            self.pages.resize_with(root_type.index() + 1, || None);
        }
        self.pages[root_type.index()].insert(Box::new(page))
    }
}

fn add_list(lists: &mut Vec<u32>, places: impl Iterator<Item = u32>) -> Candidates {
    let mut places: Vec<_> = places.collect();
    places.sort_unstable();
    places.dedup();
    let start = lists.len() as u32;
    lists.append(&mut places);
    Candidates { start, end: lists.len() as u32 }
}

/// The item that comes most often, and the least of those.
fn commonest<T: Copy + Ord + std::hash::Hash>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = FxHashMap::<T, usize>::default();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts.into_iter().max_by_key(|&(item, count)| (count, Reverse(item))).map(|(item, _)| item)
}
