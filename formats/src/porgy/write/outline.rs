//! The decisions that shape a rule's source: which nodes are kept, what is assigned, and the names.
//!
//! PORGY replaces every matched node. Keeping a node and setting what differs gives the same graph,
//! but reads better, and the node keeps its name and its place in drawings.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::porgy::attributes::{AttrId, Values};
use crate::porgy::census::{ClassId, EDGES};
use crate::porgy::formula::Term;
use crate::porgy::names::Names;
use crate::porgy::port_graph::Node;
use crate::porgy::project::Project;
use crate::porgy::rule::{Rule, Setting, Test};
use crate::porgy::schema::{Placed, Schema};
use crate::porgy::tulip::Element;

/// The words that mean something at the start of an item or in an expression.
pub const KEYWORDS: [&str; 16] = [
    "anchor", "and", "ban", "bridge", "closed", "drop", "false", "none", "not", "or", "position", "rate",
    "true", "unless", "where", "wire",
];

pub struct Outline<'a> {
    pub rule: &'a Rule,
    pub project: &'a Project,
    pub schema: &'a Schema,
    pub values: Values<'a>,
    /// The type of each node, by the id of its centre.
    pub placed: FxHashMap<u32, Placed<'a>>,
    /// The name of each node. A kept one has the same on both sides.
    pub names: FxHashMap<u32, String>,
    /// For each right centre and port that is kept, the left one that it is.
    pub kept: FxHashMap<u32, u32>,
    /// The centre and class of each centre and port.
    owners: FxHashMap<u32, (u32, ClassId)>,
}

impl<'a> Outline<'a> {
    pub fn new(rule: &'a Rule, project: &'a Project, schema: &'a Schema) -> Self {
        let values = project.values(rule.subgraph);
        let left = rule.left.nodes.iter().map(|node| (node.id, schema.place(node, &values)));
        let right = rule.right.nodes.iter().map(|node| (node.id, schema.place_new(node, rule, &values)));
        let placed: FxHashMap<_, _> = left.chain(right).collect();
        let mut owners = FxHashMap::default();
        for (&centre, node) in &placed {
            owners.insert(centre, (centre, node.node_type.class));
            owners.extend(node.ports().map(|(port, _, class)| (port, (centre, class))));
        }
        let (names, kept) = Default::default();
        let mut outline = Self { rule, project, schema, values, placed, names, kept, owners };
        outline.keep_nodes();
        outline.name_nodes();
        outline
    }

    pub fn centre(&self, id: u32) -> u32 {
        self.owners[&id].0
    }

    pub fn class(&self, element: Element) -> ClassId {
        if let Element::Node(id) = element { self.owners[&id].1 } else { EDGES }
    }

    /// The tests of a left element that its type does not make.
    pub fn tests(&self, element: Element) -> impl Iterator<Item = &'a Test> {
        let is_in_type = move |test: &Test| self.schema.census.is_in_type(self.class(element), test.attr);
        self.rule.tests(element).iter().filter(move |test| !is_in_type(test))
    }

    /// Whether a left port keeps its outside edges with nothing said.
    pub fn stays(&self, port: u32) -> bool {
        self.rule.targets(port).map(|target| self.kept.get(&target)).eq([Some(&port)])
    }

    /// What a right element has, for each attribute that the model gives it.
    pub fn settings(&self, element: Element) -> Vec<(AttrId, Setting)> {
        let census = &self.schema.census;
        let setting = |attr| match self.rule.setting(element, attr, &self.values) {
            Setting::Copy(source) if !census.is_carried(self.owners[&source].1, attr) => {
                Setting::Value(census.usual(self.owners[&source].1, attr).clone())
            }
            setting => setting,
        };
        census.carried(self.class(element)).map(|attr| (attr, setting(attr))).collect()
    }

    /// Those of its settings that it would not have anyway.
    pub fn assignments(&self, element: Element) -> Vec<(AttrId, Setting)> {
        let (census, class) = (&self.schema.census, self.class(element));
        let before = if let Element::Node(id) = element { self.kept.get(&id).copied() } else { None };
        let mut settings = self.settings(element);
        settings.retain(|(attr, setting)| match (setting, before) {
            (Setting::Value(value), None) => !census.is_implied(class, *attr, value),
            (Setting::Value(value), Some(before)) => {
                // A matching property is reset even if it never varies, since it may in another graph.
                let may_differ = census.varies(class, *attr) || self.project.attributes[*attr].is_listed;
                may_differ
                    && !census.is_in_type(class, *attr)
                    && self.rule.known(Element::Node(before), *attr) != Some(value)
            }
            (Setting::Copy(source), _) => before != Some(*source),
            (Setting::Formula(term), Some(before)) => *term != Term::Read(Element::Node(before), *attr),
            (Setting::Formula(_), None) => true,
        });
        settings
    }

    /// Pairs left and right nodes of one type, those with the most bridges between them first.
    fn keep_nodes(&mut self) {
        let (rule, mut bridged) = (self.rule, FxHashMap::<_, usize>::default());
        for (source, target) in &rule.bridges {
            *bridged.entry((self.centre(*source), self.centre(*target))).or_default() += 1;
        }
        let pairs = rule.left.nodes.iter().flat_map(|old| rule.right.nodes.iter().map(move |new| (old, new)));
        let mut pairs: Vec<_> =
            pairs.filter(|(old, new)| self.owners[&old.id].1 == self.owners[&new.id].1).collect();
        pairs.sort_by_key(|(old, new)| Reverse(bridged.get(&(old.id, new.id))));
        let mut taken = FxHashSet::default();
        for (old, new) in pairs {
            if !self.kept.contains_key(&new.id) && taken.insert(old.id) {
                self.keep(old, new, &mut taken);
            }
        }
    }

    fn keep(&mut self, old: &Node, new: &Node, taken: &mut FxHashSet<u32>) {
        self.kept.insert(new.id, old.id);
        let any = old.ports.iter().flat_map(|source| new.ports.iter().map(|target| (*source, *target)));
        for (source, target) in self.rule.bridges.iter().copied().chain(any) {
            let ((from, class), (to, wanted)) = (self.owners[&source], self.owners[&target]);
            let fits = (from, to, class) == (old.id, new.id, wanted);
            if fits && !self.kept.contains_key(&target) && taken.insert(source) {
                self.kept.insert(target, source);
            }
        }
    }

    /// Names each node after its label if that is a short word, and otherwise with a letter.
    fn name_nodes(&mut self) {
        let mut names = Names::except(&KEYWORDS);
        for node in self.rule.left.nodes.iter().chain(&self.rule.right.nodes) {
            let label = self.values.label(node.id).to_lowercase();
            let is_word = label.len() <= 12
                && label.starts_with(|first: char| first.is_ascii_alphabetic())
                && label.chars().all(|letter| letter.is_ascii_alphanumeric());
            let name = match self.kept.get(&node.id) {
                Some(old) => self.names[old].clone(),
                None if is_word => names.take(&label),
                None => {
                    let letter = ('a'..='z').map(String::from).find(|letter| !names.is_taken(letter));
                    names.take(letter.as_deref().unwrap_or("x"))
                }
            };
            self.names.insert(node.id, name);
        }
    }
}
