//! Node types for a project that has none.
//!
//! In PORGY a node matches any other with as many ports, in any arrangement that passes the tests.
//! So each number of ports has one type, unless every rule tells such nodes apart by their labels,
//! or by those of their ports. Then those labels name types and ports.

use std::collections::BTreeMap;

use portwright_graphs::Value;
use rustc_hash::FxHashMap;

use super::attributes::{AttrId, Holder, LABEL, Values, text_of};
use super::census::{Census, ClassId, EDGES};
use super::formula::Term;
use super::names::Names;
use super::port_graph::{Node, PortGraph};
use super::project::Project;
use super::rule::{Rule, Setting};
use super::tulip::Element;

/// With more types than this, labels stay attributes.
const MAX_TYPES: usize = 2000;

#[derive(Debug)]
pub struct NodeType {
    pub name: String,
    pub class: ClassId,
    /// The name and class of each port. Ports of one class are interchangeable, and adjacent.
    pub ports: Vec<(String, ClassId)>,
}

/// Which labels are part of the type of nodes with some number of ports.
#[derive(Clone, Copy, Debug, Default)]
struct Naming {
    node: bool,
    ports: bool,
}

/// The labels that make a type: the node's, and those of its ports in order.
type Labels = (Option<String>, Vec<Option<String>>);

#[derive(Debug)]
pub struct Schema {
    pub types: BTreeMap<Labels, NodeType>,
    pub census: Census,
    usual: Naming,
    naming: FxHashMap<usize, Naming>,
}

/// A node's type, and the id of the port that takes each place in it.
pub struct Placed<'a> {
    pub node_type: &'a NodeType,
    pub ports: Vec<u32>,
}

impl Placed<'_> {
    /// Each port's id, name and class.
    pub fn ports(&self) -> impl Iterator<Item = (u32, &str, ClassId)> {
        self.ports.iter().zip(&self.node_type.ports).map(|(id, (name, class))| (*id, name.as_str(), *class))
    }
}

impl Schema {
    pub fn infer(project: &Project) -> Self {
        let usual = Naming { node: project.attributes[LABEL].is_listed, ports: true };
        let mut schema = Self::with(project, usual, MAX_TYPES)
            .or_else(|| Self::with(project, Naming::default(), usize::MAX))
            .expect("there are fewer types than the limit");
        schema.name_types();
        schema
    }

    /// The place of a node of a state, or of a left side, with these values.
    pub fn place(&self, node: &Node, values: &Values) -> Placed<'_> {
        self.place_labelled(node, &|id| values.label(id))
    }

    /// The same for a node of a rule's right side.
    pub fn place_new(&self, node: &Node, rule: &Rule, values: &Values) -> Placed<'_> {
        self.place_labelled(node, &|id| new_label(id, rule, values).unwrap_or_default())
    }

    fn place_labelled(&self, node: &Node, label: &dyn Fn(u32) -> String) -> Placed<'_> {
        let (labels, ports) = self.labels(node, label);
        Placed { node_type: &self.types[&labels], ports }
    }

    fn labels(&self, node: &Node, label: &dyn Fn(u32) -> String) -> (Labels, Vec<u32>) {
        let naming = self.naming.get(&node.ports.len()).unwrap_or(&self.usual);
        let mut ports: Vec<_> = node.ports.iter().map(|id| (label(*id), *id)).collect();
        ports.sort();
        let (labels, ids) = ports.into_iter().map(|(label, id)| (naming.ports.then_some(label), id)).unzip();
        ((naming.node.then(|| label(node.id)), labels), ids)
    }

    /// The schema with at most `usual` labels in its types, unless there would be more than `most`.
    fn with(project: &Project, usual: Naming, most: usize) -> Option<Self> {
        let census = Census::new(&project.attributes);
        let mut schema = Self { types: BTreeMap::new(), census, usual, naming: FxHashMap::default() };
        for rule in &project.rules {
            let values = project.values(rule.subgraph);
            schema.restrict(&rule.left, |id| rule.known(Element::Node(id), LABEL).is_some());
            schema.restrict(&rule.right, |id| new_label(id, rule, &values).is_some());
        }
        for state in project.states() {
            let (graph, values) = (PortGraph::read(&project.tulip, state), project.values(state));
            for (element, class) in schema.classify(&graph, &|id| values.label(id), most)? {
                schema.census.observe_all(class, |attr| values.get(element, attr));
            }
        }
        project.rules.iter().try_for_each(|rule| schema.survey(rule, project, most))?;
        schema.census.settle(&project.attributes);
        Some(schema)
    }

    /// Takes out of the types each label that is not `fixed` on one side of a rule.
    fn restrict(&mut self, side: &PortGraph, is_fixed: impl Fn(u32) -> bool) {
        for node in &side.nodes {
            let naming = self.naming.entry(node.ports.len()).or_insert(self.usual);
            naming.node &= is_fixed(node.id);
            naming.ports &= node.ports.iter().all(|port| is_fixed(*port));
        }
    }

    /// Notes what a rule reads and writes.
    fn survey(&mut self, rule: &Rule, project: &Project, most: usize) -> Option<()> {
        let values = project.values(rule.subgraph);
        let mut left = self.classify(&rule.left, &|id| values.label(id), most)?;
        left.extend(rule.anti_edges.iter().map(|edge| (Element::Edge(edge.id), EDGES)));
        let left: FxHashMap<_, _> = left.into_iter().collect();
        for (element, class) in &left {
            for test in rule.tests(*element) {
                if !self.census.is_in_type(*class, test.attr) {
                    self.census.note_read(*class, test.attr);
                }
            }
        }
        rule.visit_terms(&mut |term| {
            if let Term::Read(element, attr) = term {
                self.census.note_read(left[element], *attr);
            }
        });
        let label = |id| new_label(id, rule, &values).unwrap_or_default();
        for (element, class) in self.classify(&rule.right, &label, most)? {
            for attr in project.attributes.ids() {
                match rule.setting(element, attr, &values) {
                    Setting::Value(value) => self.census.observe(class, attr, value),
                    Setting::Copy(source) => self.census.note_copy(left[&Element::Node(source)], class, attr),
                    Setting::Formula(_) => self.census.note_computed(class, attr),
                }
            }
        }
        Some(())
    }

    /// The class of each element of a graph, whose types are added if they are new.
    fn classify(
        &mut self,
        graph: &PortGraph,
        label: &dyn Fn(u32) -> String,
        most: usize,
    ) -> Option<Vec<(Element, ClassId)>> {
        let mut classes: Vec<_> = graph.edges.iter().map(|edge| (Element::Edge(edge.id), EDGES)).collect();
        for node in &graph.nodes {
            let (labels, ports) = self.labels(node, label);
            let node_type =
                self.types.entry(labels).or_insert_with_key(|labels| new_type(labels, &mut self.census));
            classes.push((Element::Node(node.id), node_type.class));
            classes.extend(ports.iter().zip(&node_type.ports).map(|(id, port)| (Element::Node(*id), port.1)));
            (self.types.len() <= most).then_some(())?;
        }
        Some(classes)
    }

    fn name_types(&mut self) {
        let is_nameless = |labels: &Labels| labels.0.as_ref().is_none_or(String::is_empty);
        let nameless = self.types.keys().filter(|labels| is_nameless(labels)).count();
        let mut names = Names::default();
        for (labels, node_type) in &mut self.types {
            node_type.name = names.take(&match &labels.0 {
                Some(label) if !label.is_empty() => label.clone(),
                _ if nameless == 1 => "Node".to_owned(),
                _ => format!("Node{}", labels.1.len()),
            });
        }
    }

    /// The value that an element of a class has in the model, if the model gives it this attribute.
    pub fn held(&self, class: ClassId, element: Element, attr: AttrId, values: &Values) -> Option<Value> {
        let value = self.census.is_carried(class, attr).then(|| values.get(element, attr));
        value.filter(|value| class != EDGES || !self.census.is_implied(class, attr, value))
    }
}

/// The label of a right centre or port, if that is the same in every step.
fn new_label(id: u32, rule: &Rule, values: &Values) -> Option<String> {
    match rule.setting(Element::Node(id), LABEL, values) {
        Setting::Value(label) => Some(text_of(&label).to_owned()),
        _ => None,
    }
}

fn new_type((label, port_labels): &Labels, census: &mut Census) -> NodeType {
    let (mut ports, mut names) = (Vec::new(), Names::default());
    for alike in port_labels.chunk_by(PartialEq::eq) {
        let label = alike[0].as_deref();
        let wanted = |number| match label {
            Some(label) if !label.is_empty() => label.to_owned(),
            _ if port_labels.len() == 1 => "p".to_owned(),
            _ => format!("p{number}"),
        };
        let taken: Vec<_> = (1..=alike.len()).map(|number| names.take(&wanted(number))).collect();
        let is_spelt = taken.iter().all(|name| Some(name.as_str()) == label);
        let class = census.add_class(Holder::Port, label, is_spelt);
        ports.extend(taken.into_iter().map(|name| (name, class)));
    }
    NodeType { name: String::new(), class: census.add_class(Holder::Node, label.as_deref(), false), ports }
}
