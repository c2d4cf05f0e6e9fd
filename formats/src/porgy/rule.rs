//! What a PORGY rule means, read from its subgraph.

use std::collections::BTreeMap;

use portwright_graphs::Value;
use portwright_rules::syntax::BinaryOp;
use rustc_hash::{FxHashMap, FxHashSet};

use super::attributes::{AttrId, Attributes, Values};
use super::formula::{Condition, Reader, Term};
use super::port_graph::{Edge, Node, PortGraph};
use super::tulip::{Element, Kind, Tulip};

/// The values of the property `RuleSide` on nodes.
const LEFT: i64 = 1;
const RIGHT: i64 = 2;
const ARROW: i64 = 3;
/// The value of `NodeType` on an edge that must not exist.
const ANTI_EDGE: i64 = 3;

/// The most centres, ports and edges on one side, and the most bridges.
const MAX_SIDE: usize = 1000;

/// A comparison of a matched element's attribute with the rule's value.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub attr: AttrId,
    pub op: BinaryOp,
    pub value: Value,
}

/// Where an attribute of the right side gets its value.
#[derive(Clone, Debug, PartialEq)]
pub enum Setting {
    Value(Value),
    /// From this left port, over a bridge.
    Copy(u32),
    Formula(Term),
}

#[derive(Debug, Default)]
pub struct Rule {
    pub subgraph: u32,
    /// Its name in the model.
    pub name: String,
    pub is_oriented: bool,
    pub left: PortGraph,
    pub right: PortGraph,
    pub anti_edges: Vec<Edge>,
    /// Each from a left port to a right one.
    pub bridges: Vec<(u32, u32)>,
    pub wires: Vec<[u32; 2]>,
    pub conditions: Vec<Condition>,
    /// The settings other than the rule's own values.
    pub settings: BTreeMap<(Element, AttrId), Setting>,
    /// The nodes of W, M and N.
    pub anchors: Vec<u32>,
    pub position: Vec<u32>,
    pub ban: Vec<u32>,
    /// What could not be carried over.
    pub warnings: Vec<String>,
    tests: FxHashMap<Element, Vec<Test>>,
    /// The least degree of each left port whose edges in the rule do not already ensure it.
    least_degrees: FxHashMap<u32, i64>,
}

impl Rule {
    /// `has_fired` says whether the project stores a step by this rule.
    pub fn read(
        tulip: &Tulip,
        subgraph: u32,
        name: String,
        has_fired: bool,
        attributes: &mut Attributes,
    ) -> Self {
        let sides = tulip.column(subgraph, "RuleSide");
        let side = |side| PortGraph::read_part(tulip, subgraph, |id| sides.int(Element::Node(id)) == side);
        let is_oriented = tulip[subgraph].attribute("Edge orientation enabled") == "true";
        let mut rule = Self { subgraph, name, is_oriented, ..Self::default() };
        let (left, right) = (side(LEFT), side(RIGHT));
        if left.elements().count().max(right.elements().count()) > MAX_SIDE {
            rule.never(format!("a side has more than {MAX_SIDE} nodes, ports and edges"));
            return rule;
        }
        if left.strays + right.strays > 0 {
            rule.warnings.push("has ports that belong to no node, which are left out".to_owned());
        }
        (rule.left, rule.right) = (left, right);
        let node_type = tulip.column(subgraph, "NodeType");
        let is_anti = |edge: &mut Edge| node_type.int(Element::Edge(edge.id)) == ANTI_EDGE;
        rule.anti_edges = rule.left.edges.extract_if(.., is_anti).collect();
        rule.read_arrow(tulip);
        rule.read_tests(tulip, attributes);
        rule.read_degrees(tulip);
        rule.read_marks(tulip);
        rule.read_texts(tulip, has_fired, attributes);
        rule
    }

    pub fn tests(&self, element: Element) -> &[Test] {
        self.tests.get(&element).map_or(&[], Vec::as_slice)
    }

    /// The value that a left element's attribute has in every match.
    pub fn known(&self, element: Element, attr: AttrId) -> Option<&Value> {
        let fixes = |test: &&Test| test.attr == attr && test.op == BinaryOp::Equal;
        self.tests(element).iter().find(fixes).map(|test| &test.value)
    }

    pub fn least_degree(&self, port: u32) -> Option<i64> {
        self.least_degrees.get(&port).copied()
    }

    /// `values` are the rule's own.
    pub fn setting(&self, element: Element, attr: AttrId, values: &Values) -> Setting {
        self.settings
            .get(&(element, attr))
            .cloned()
            .unwrap_or_else(|| Setting::Value(values.get(element, attr)))
    }

    /// The right ports that a left one is bridged to.
    pub fn targets(&self, port: u32) -> impl Iterator<Item = u32> {
        self.bridges.iter().filter(move |(source, _)| *source == port).map(|(_, target)| *target)
    }

    /// Shows every term of the conditions and formulas.
    pub fn visit_terms(&self, visit: &mut dyn FnMut(&Term)) {
        for Condition::Holds(term) | Condition::NoNode(_, _, term) in &self.conditions {
            term.visit(visit);
        }
        for setting in self.settings.values() {
            if let Setting::Formula(term) = setting {
                term.visit(visit);
            }
        }
    }

    fn never(&mut self, cause: String) {
        self.warnings.push(format!("never matches: {cause}"));
        self.conditions.push(Condition::Holds(Term::Literal(Value::Bool(false))));
    }

    fn read_arrow(&mut self, tulip: &Tulip) {
        let sides = tulip.column(self.subgraph, "RuleSide");
        let [left, right] = [&self.left, &self.right].map(|side| side.ports().collect::<FxHashSet<_>>());
        let mut arrow = BTreeMap::<u32, [Vec<u32>; 2]>::new();
        for (_, (source, target)) in tulip.edges(self.subgraph) {
            for (near, far) in [(source, target), (target, source)] {
                let side = [&left, &right].iter().position(|ports| ports.contains(&far));
                if let Some(side) = side.filter(|_| sides.int(Element::Node(near)) == ARROW) {
                    arrow.entry(near).or_default()[side].push(far);
                }
            }
        }
        let mut wires = Vec::new();
        for [sources, targets] in arrow.into_values() {
            let pairs = sources.iter().flat_map(|source| targets.iter().map(|target| (*source, *target)));
            self.bridges.extend(pairs.take(MAX_SIDE + 1 - self.bridges.len()));
            wires.extend((targets.is_empty() && sources.len() > 1).then_some(sources));
        }
        if self.bridges.len() > MAX_SIDE {
            self.never(format!("it has more than {MAX_SIDE} bridges"));
        }
        let mut used: FxHashSet<_> = self.bridges.iter().map(|(source, _)| *source).collect();
        for ends in wires {
            match ends[..] {
                [one, other] if one != other && !used.contains(&one) && !used.contains(&other) => {
                    used.extend([one, other]);
                    self.wires.push([one, other]);
                }
                _ => self.warnings.push(
                    "loses a wire: here a wire joins two ports that have no other wire or bridge".to_owned(),
                ),
            }
        }
    }

    /// Reads which attributes the left side tests, and which the bridges copy.
    fn read_tests(&mut self, tulip: &Tulip, attributes: &Attributes) {
        use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let values = attributes.values(tulip, self.subgraph);
        let ports: FxHashSet<_> = self.left.ports().chain(self.right.ports()).map(Element::Node).collect();
        let anti_edges = self.anti_edges.iter().map(|edge| Element::Edge(edge.id));
        let tested: Vec<_> = self.left.elements().chain(anti_edges).collect();
        for attr in attributes.listed() {
            let name = &attributes[attr].name;
            let [used, comparisons] =
                ["isused", "comp"].map(|end| tulip.column(self.subgraph, &format!("{name}_{end}")));
            let is_old_wildcard = |element| {
                name == "state"
                    && ports.contains(&element)
                    && values.get(element, attr) == Value::text("not used")
            };
            let is_used = |element| used.flag(element) && !is_old_wildcard(element);
            for &element in tested.iter().filter(|element| is_used(**element)) {
                let ops = [Equal, NotEqual, Greater, GreaterOrEqual, Less, LessOrEqual];
                let op = ops.get(comparisons.int(element) as usize).copied().unwrap_or(Equal);
                let test = Test { attr, op, value: values.get(element, attr) };
                let tests = if attributes[attr].kind == Kind::Bool { on_booleans(test) } else { vec![test] };
                self.tests.entry(element).or_default().extend(tests);
            }
            for &(source, target) in
                self.bridges.iter().filter(|(_, target)| !is_used(Element::Node(*target)))
            {
                let known = self.known(Element::Node(source), attr).cloned();
                self.settings.insert(
                    (Element::Node(target), attr),
                    known.map_or(Setting::Copy(source), Setting::Value),
                );
            }
        }
    }

    fn read_degrees(&mut self, tulip: &Tulip) {
        let arity = tulip.column(self.subgraph, "Arity");
        let wanted: Vec<_> = self.left.ports().map(|port| (port, arity.int(Element::Node(port)))).collect();
        if wanted.iter().any(|(_, least)| *least < 0) {
            self.never("a port has a negative `Arity`".to_owned());
        }
        let telling = wanted.into_iter().filter(|(port, least)| *least > self.left.degree(*port) as i64);
        self.least_degrees = telling.collect();
    }

    fn read_marks(&mut self, tulip: &Tulip) {
        let [w, m, n] = ["W", "M", "N"].map(|name| tulip.column(self.subgraph, name));
        let is_anchored =
            |node: &&Node| node.ports.iter().chain([&node.id]).any(|id| w.flag(Element::Node(*id)));
        self.anchors = self.left.nodes.iter().filter(is_anchored).map(|node| node.id).collect();
        let made = self.right.nodes.iter().map(|node| node.id);
        self.ban = made.clone().filter(|id| n.flag(Element::Node(*id))).collect();
        self.position = made.filter(|id| m.flag(Element::Node(*id))).collect();
        if self.position.extract_if(.., |id| self.ban.contains(id)).count() > 0 {
            self.warnings.push("puts a node in both M and N; here that node joins only the ban".to_owned());
        }
    }

    fn read_texts(&mut self, tulip: &Tulip, has_fired: bool, attributes: &mut Attributes) {
        let [left, right] = [&self.left, &self.right].map(|side| side.elements().collect());
        let mut reader =
            Reader { tulip, attributes, subgraph: self.subgraph, left, right, mixes_numbers: false };
        match reader.formulas(tulip[self.subgraph].attribute("Rule Algorithm")) {
            Err(cause) => self.warnings.push(format!("runs without its formulas, as in PORGY: {cause}")),
            Ok(formulas) => formulas.into_iter().for_each(|formula| match formula {
                Ok((target, Term::Literal(value))) => {
                    drop(self.settings.insert(target, Setting::Value(value)))
                }
                Ok((target, term)) => drop(self.settings.insert(target, Setting::Formula(term))),
                Err(flaw) => self.warnings.push(format!("skips a formula that PORGY cannot compute: {flaw}")),
            }),
        }
        let mut read = |mixes_numbers| {
            reader.mixes_numbers = mixes_numbers;
            let conditions = reader.conditions(tulip[self.subgraph].attribute("Rule Condition"));
            conditions.unwrap_or_else(|cause| vec![Err(cause)])
        };
        let (mut conditions, lenient) = (read(false), read(true));
        // A stored step shows that the PORGY which wrote the file could satisfy the condition.
        if has_fired && conditions.iter().any(Result::is_err) && lenient.iter().all(Result::is_ok) {
            let warning =
                "compares ints with doubles by value, as its stored steps did; current PORGY would not";
            self.warnings.push(warning.to_owned());
            conditions = lenient;
        }
        for condition in conditions {
            match condition {
                Ok(condition) => self.conditions.push(condition),
                Err(cause) => self.never(format!("its condition cannot hold in PORGY, since {cause}")),
            }
        }
    }
}

/// The same test without an ordering, which booleans do not have here.
fn on_booleans(test: Test) -> Vec<Test> {
    let passes = |host: bool| match (Value::Bool(host).cmp(&test.value), test.op) {
        (order, BinaryOp::Greater) => order.is_gt(),
        (order, BinaryOp::GreaterOrEqual) => order.is_ge(),
        (order, BinaryOp::Less) => order.is_lt(),
        (order, BinaryOp::LessOrEqual) => order.is_le(),
        (order, op) => order.is_eq() == (op == BinaryOp::Equal),
    };
    let test = |op, value| Test { attr: test.attr, op, value: Value::Bool(value) };
    match (passes(false), passes(true)) {
        (true, true) => Vec::new(),
        (false, false) => vec![test(BinaryOp::NotEqual, false), test(BinaryOp::NotEqual, true)],
        (_, wanted) => vec![test(BinaryOp::Equal, wanted)],
    }
}
