//! Random rules.

use super::{Generator, ports_of};

/// What the items so far have named.
#[derive(Clone, Default)]
struct Scope {
    /// Each node's name, and the ports that may be named on it.
    nodes: Vec<(String, Vec<&'static str>)>,
    /// Each edge's name, and the names of its nodes.
    edges: Vec<(String, [String; 2])>,
    values: Vec<String>,
    /// Type and port variables, with their `$`.
    names: Vec<&'static str>,
}

impl Generator {
    /// A rule that keeps the number of states small, and often goes round in circles.
    pub(super) fn simple_rule(&mut self, index: usize) -> String {
        let (from, to) = (self.below(3), self.below(3));
        let body = match self.below(9) {
            0..=2 => format!("x: _ {{a: {from}}} => x {{a: {to}}}"),
            3 | 4 => "x: _ {a: v}; where v < 2 => x {a: v + 1}".to_owned(),
            5 => "x: A {a: v} => x {a: (v + 1) % 3}".to_owned(),
            6 => "x: _; y: _; x.$i -- y.$j => x; y".to_owned(),
            7 => "x: _ {a: v}; y: _ {a: u}; where v < u => x {a: u}; y {a: v}".to_owned(),
            _ => format!("x: A {{a: {from}}} => drop x.p, x.q, x.next"),
        };
        format!("rule r{index} {{ {body} }}\n")
    }

    pub(super) fn rule(&mut self, index: usize) -> String {
        let mut scope = Scope::default();
        let size = self.pick(&[0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3]);
        let mut left = self.pattern(&mut scope, "x", size);
        if size > 0 && self.percent(20) {
            left.push(format!("anchor {}", self.pick(&scope.nodes).0));
        }
        for _ in 0..self.pick(&[0, 0, 0, 1, 1, 2]) {
            let size = self.pick(&[0, 1, 1, 1, 2, 2, 3]);
            let items = self.pattern(&mut scope.clone(), "y", size);
            if !items.is_empty() {
                left.push(format!("unless {{ {} }}", items.join("; ")));
            }
        }
        format!("rule r{index} {{ {} => {} }}\n", left.join("; "), self.right_side(&scope).join("; "))
    }

    fn pattern(&mut self, scope: &mut Scope, prefix: &str, size: usize) -> Vec<String> {
        let mut items = Vec::new();
        let mut parts = 0;
        for index in 0..size {
            let node_type = self.pick(&["A", "A", "A", "A", "B", "C", "_", "_", "_", "$T", "$T", "$U"]);
            if node_type.starts_with('$') {
                scope.names.push(node_type);
            }
            let attrs = self.attrs(&[("a", 35), ("b", 8)], |this| this.term(scope));
            items.push(format!("{prefix}{index}: {node_type}{attrs}"));
            scope.nodes.push((format!("{prefix}{index}"), ports_of(node_type).to_vec()));
            let last = scope.nodes.len() - 1;
            if last > 0 && (parts > usize::from(prefix == "x") || self.percent(75)) {
                let other = if self.percent(60) { last - 1 } else { self.below(last) };
                items.push(self.edge_pattern(scope, [last, other]));
            } else {
                parts += 1;
            }
        }
        if scope.nodes.is_empty() {
            return items;
        }
        let boost = if size == 0 { 3 } else { 1 };
        if self.percent(15 * boost) {
            let ends = [self.below(scope.nodes.len()), self.below(scope.nodes.len())];
            items.push(self.edge_pattern(scope, ends));
        }
        if self.percent(12 * boost) {
            let node = self.below(scope.nodes.len());
            items.push(format!("{} {{s: {}}}", self.port_pattern(scope, node), self.term(scope)));
        }
        if self.percent(6 * boost) {
            items.push(format!("{} {{b: {}}}", self.pick(&scope.nodes).0, self.term(scope)));
        }
        if !scope.edges.is_empty() && self.percent(5 * boost) {
            items.push(format!("{} {{w: {}}}", self.pick(&scope.edges).0, self.term(scope)));
        }
        if self.percent(15) {
            items.push(format!("closed {}", self.port(scope)));
        }
        if self.percent(30) {
            items.push(format!("where {}", self.condition(scope)));
        }
        items
    }

    fn edge_pattern(&mut self, scope: &mut Scope, mut ends: [usize; 2]) -> String {
        ends.rotate_left(self.below(2));
        let [tail, head] = ends.map(|node| self.port_pattern(scope, node));
        let name = format!("e{}", scope.edges.len());
        scope.edges.push((name.clone(), ends.map(|node| scope.nodes[node].0.clone())));
        let attrs = self.attrs(&[("w", 20)], |this| this.term(scope));
        format!("{name}: {tail} {} {head}{attrs}", self.pick(&["--", "--", "--", "->"]))
    }

    fn port_pattern(&mut self, scope: &mut Scope, node: usize) -> String {
        let (name, ports) = &mut scope.nodes[node];
        if self.percent(35) {
            let variable = self.pick(&["$i", "$j", "$k"]);
            ports.push(variable);
            scope.names.push(variable);
            return format!("{name}.{variable}");
        }
        format!("{name}.{}", self.pick(ports))
    }

    fn port(&mut self, scope: &Scope) -> String {
        let (name, ports) = self.pick(&scope.nodes);
        format!("{name}.{}", self.pick(&ports))
    }

    /// A literal or a variable, perhaps a new one.
    fn term(&mut self, scope: &mut Scope) -> String {
        if self.percent(35) {
            return self.below(2).to_string();
        }
        scope.values.push(format!("v{}", self.below(3)));
        scope.values[scope.values.len() - 1].clone()
    }

    fn number(&mut self, scope: &Scope) -> String {
        match self.below(6) {
            0..=2 if !scope.values.is_empty() => self.pick(&scope.values),
            0..=3 if !scope.nodes.is_empty() => {
                let (name, ports) = self.pick(&scope.nodes);
                let port = self.pick(&ports);
                format!("degree({name}.{})", if port.starts_with('$') { port } else { "p" })
            }
            _ => self.below(3).to_string(),
        }
    }

    fn condition(&mut self, scope: &Scope) -> String {
        match self.below(10) {
            0 => {
                format!("({} {} {})", self.condition(scope), self.pick(&["and", "or"]), self.condition(scope))
            }
            1 => format!("not ({})", self.condition(scope)),
            2 if !scope.names.is_empty() => {
                format!("{} != {}", self.pick(&scope.names), self.pick(&["\"A\"", "\"p\""]))
            }
            _ => format!(
                "{} {} {}",
                self.number(scope),
                self.pick(&["==", "!=", "<", ">=", ">="]),
                self.number(scope)
            ),
        }
    }

    fn right_side(&mut self, left: &Scope) -> Vec<String> {
        let value = |this: &mut Self| format!("({} + {}) % 3", this.number(left), this.below(2));
        let (mut items, mut right) = (Vec::new(), Scope::default());
        for node in &left.nodes {
            if self.percent(70) {
                items.push(format!("{}{}", node.0, self.attrs(&[("a", 50), ("b", 20)], value)));
                right.nodes.push(node.clone());
            }
        }
        let is_kept = |right: &Scope, name: &String| right.nodes.iter().any(|node| node.0 == *name);
        for (name, ends) in &left.edges {
            if ends.iter().all(|end| is_kept(&right, end)) && self.percent(50) {
                items.push(format!("{name}{}", self.attrs(&[("w", 50)], value)));
            }
        }
        for index in 0..self.pick(&[0, 0, 0, 1, 1, 2]) {
            let copies = left.names.contains(&"$T") && self.percent(50);
            let node_type = if copies { "$T" } else { self.pick(&["A", "A", "B", "C"]) };
            items.push(format!("z{index}: {node_type}{}", self.attrs(&[("a", 40), ("b", 20)], value)));
            right.nodes.push((format!("z{index}"), ports_of(if copies { "C" } else { node_type }).to_vec()));
        }
        let mut sources = Vec::new();
        for (name, ports) in &left.nodes {
            let chance = if is_kept(&right, name) { 20 } else { 80 };
            for port in ports.iter().collect::<std::collections::BTreeSet<_>>() {
                if self.percent(if port.starts_with('$') { 30 } else { chance }) {
                    sources.insert(self.below(sources.len() + 1), format!("{name}.{port}"));
                }
            }
        }
        while let Some(source) = sources.pop() {
            items.push(match self.below(10) {
                0..=3 if let Some(other) = sources.pop() => format!("wire {source}, {other}"),
                0..=7 if !right.nodes.is_empty() => {
                    let targets: Vec<_> = (0..self.pick(&[1, 1, 2])).map(|_| self.port(&right)).collect();
                    format!("bridge {source} to {}", targets.join(", "))
                }
                _ => format!("drop {source}"),
            });
        }
        if !right.nodes.is_empty() {
            for _ in 0..self.pick(&[0, 1, 1, 2]) {
                let (tail, link, head) = (self.port(&right), self.pick(&["--", "->"]), self.port(&right));
                items.push(format!("{tail} {link} {head}{}", self.attrs(&[("w", 40)], value)));
            }
            if self.percent(25) {
                items.push(format!("{} {{s: {}}}", self.port(&right), value(self)));
            }
            if self.percent(12) {
                items.push(format!("ban {}", right.nodes.swap_remove(self.below(right.nodes.len())).0));
            }
        }
        if self.percent(20) {
            let names: Vec<_> =
                right.nodes.into_iter().map(|node| node.0).filter(|_| self.percent(60)).collect();
            items.push(format!(
                "position {}",
                if names.is_empty() { "none".to_owned() } else { names.join(", ") }
            ));
        }
        items
    }
}
