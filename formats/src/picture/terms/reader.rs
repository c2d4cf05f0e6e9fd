//! The walk from the goal in hand. A graph may have been edited, so nothing relies on its being well formed.

use portwright_graphs::{Graph, NodeId, Owner, Port, Value};
use rustc_hash::FxHashMap;

use super::{CONS, Role, TermGraph, TermNode, label_of, role_of};

/// The most goals in the row, and the most names after them.
const MOST_GOALS: usize = 6;
const MOST_NAMES: usize = 12;
/// The most compounds under one goal or name, and the most arguments of each.
const MOST_COMPOUNDS: usize = 16;
const MOST_ARGUMENTS: usize = 12;

struct Reader<'a> {
    graph: &'a Graph,
    read: TermGraph,
    /// The variables and compounds that have been read.
    seen: FxHashMap<NodeId, usize>,
    /// The query's variables, with their values.
    names: Vec<(String, NodeId)>,
    room: usize,
}

pub fn read(graph: &Graph) -> Option<TermGraph> {
    let mut reader =
        Reader { graph, read: TermGraph::default(), seen: FxHashMap::default(), names: Vec::new(), room: 0 };
    let mut goals = match *graph.position() {
        [] => Vec::new(),
        [first] if reader.role(first) == Role::Goal => reader.goals_from(first),
        _ => return None,
    };
    let holders = graph.signature().type_ids().filter_map(|id| graph.nodes_of_type(id).first().copied());
    let mut holders =
        holders.filter(|node| reader.role(*node) == Role::Answer && reader.attr(*node, "label").is_some());
    let holder = holders.next();
    let is_report = |goal: &mut NodeId| reader.label(*goal).starts_with('$') && reader.names(*goal).is_some();
    let answer = holder.or_else(|| goals.pop_if(is_report));
    reader.names = answer.and_then(|node| reader.names(node)).unwrap_or_default();
    reader.add_goals(&goals);
    answer.into_iter().for_each(|answer| reader.add_answer(answer, holder.is_some()));
    Some(reader.read).filter(|read| !read.row.is_empty())
}

impl<'a> Reader<'a> {
    fn attr(&self, node: NodeId, key: &str) -> Option<&'a Value> {
        self.graph.attr(Owner::Node(node), self.graph.signature().find_key(key)?)
    }

    fn role(&self, node: NodeId) -> Role {
        let first = self.graph.ports(node).next().map(|port| self.graph.port_name(port));
        role_of(first, self.graph.ports(node).len(), self.attr(node, "shape"))
    }

    fn label(&self, node: NodeId) -> String {
        label_of(self.graph.type_name(node), self.attr(node, "label").or(self.attr(node, "name")))
    }

    fn follow(&self, port: Port) -> Option<NodeId> {
        Some(self.graph.port_of(self.graph.first_end(port)?.opposite()).node)
    }

    /// The terms at a node's argument ports, last first.
    fn outward(&self, node: NodeId) -> Vec<NodeId> {
        let ports = self.graph.ports(node).filter(|port| self.graph.port_name(*port).starts_with('a'));
        let is_term = |arg: &NodeId| !matches!(self.role(*arg), Role::Goal | Role::Answer);
        let mut args: Vec<_> = ports.filter_map(|port| self.follow(port)).filter(is_term).collect();
        args.reverse();
        args
    }

    /// A node's arguments, or one more than there is room for. A compound with no name stands for its own.
    fn args(&self, node: NodeId) -> Vec<NodeId> {
        let (mut args, mut pending) = (Vec::new(), self.outward(node));
        for _ in 0..8 * MOST_ARGUMENTS {
            match pending.pop().filter(|_| args.len() <= MOST_ARGUMENTS) {
                Some(arg) if self.role(arg) == Role::Compound && self.label(arg).is_empty() => {
                    pending.extend(self.outward(arg))
                }
                Some(arg) => args.push(arg),
                None => break,
            }
        }
        args
    }

    /// The goals from this one on, with each conjunction and `call/1` opened up.
    fn goals_from(&self, first: NodeId) -> Vec<NodeId> {
        let next = |node| self.graph.ports(node).nth(1).filter(|port| self.graph.port_name(*port) == "next");
        let chain = std::iter::successors(Some(first), |goal| self.follow(next(*goal)?));
        let chain = chain.take(self.graph.node_count()).filter(|goal| next(*goal).is_some());
        let (mut goals, mut pending): (_, Vec<_>) = (Vec::new(), chain.collect());
        pending.reverse();
        let mut openings = 0..self.graph.node_count();
        while let Some(goal) = pending.pop() {
            match (self.label(goal).as_str(), &self.outward(goal)[..]) {
                ("call", parts @ [_]) | (",", parts @ [_, _])
                    if parts.iter().all(|part| self.role(*part) != Role::Variable)
                        && openings.next().is_some() =>
                {
                    pending.extend(parts)
                }
                _ => goals.push(goal),
            }
        }
        goals
    }

    /// The first pairs of a node's first argument, if that is a list of `Name=Value`.
    fn names(&self, node: NodeId) -> Option<Vec<(String, NodeId)>> {
        let (mut list, mut names) = (self.args(node).first().copied()?, Vec::new());
        while let (&[pair, tail], true) = (&self.args(list)[..], names.len() < MOST_NAMES) {
            let &[name, value] = &self.args(pair)[..] else { return None };
            if self.label(list) != CONS || self.label(pair) != "=" {
                return None;
            }
            names.push((self.label(name), value));
            list = tail;
        }
        [CONS, "[]"].contains(&self.label(list).as_str()).then_some(names)
    }

    fn add(&mut self, node: NodeId, role: Role, label: String) -> usize {
        self.read.nodes.push(TermNode { node, role, label, args: Vec::new() });
        self.read.nodes.len() - 1
    }

    fn add_to_row(&mut self, node: NodeId, role: Role, label: String, args: &[NodeId]) {
        let index = self.add(node, role, label);
        self.read.row.push(index);
        self.room = MOST_COMPOUNDS;
        self.add_args(index, args);
    }

    fn add_goals(&mut self, goals: &[NodeId]) {
        let shown = if goals.len() > MOST_GOALS { MOST_GOALS - 1 } else { goals.len() };
        for goal in &goals[..shown] {
            self.add_to_row(*goal, Role::Goal, self.label(*goal), &self.args(*goal));
        }
        if let Some(goal) = goals.get(shown) {
            self.add_to_row(*goal, Role::Elision, format!("{} more goals", goals.len() - shown), &[]);
        }
    }

    /// An answer that has been reached shows what else it holds, such as constraints.
    fn add_answer(&mut self, answer: NodeId, is_reached: bool) {
        let rest = self.args(answer).into_iter().skip(1);
        let rest: Vec<_> = rest.filter(|arg| is_reached && self.role(*arg) != Role::Constant).collect();
        let label = if is_reached { self.label(answer) } else { "answer".to_owned() };
        self.add_to_row(answer, Role::Answer, label, &rest);
        for (name, value) in self.names.clone() {
            if self.role(value) != Role::Variable || self.variable_name(value) != name {
                self.add_to_row(value, Role::Name, name, &[value]);
            }
        }
    }

    fn variable_name(&self, variable: NodeId) -> String {
        let named = self.names.iter().rev().find(|(_, value)| *value == variable);
        named.map_or_else(|| format!("_{}", self.graph.serial(variable).0), |(name, _)| name.clone())
    }

    fn add_args(&mut self, parent: usize, args: &[NodeId]) {
        for (place, arg) in args.iter().enumerate() {
            let index = if place < MOST_ARGUMENTS { self.term(*arg) } else { self.elision(*arg) };
            self.read.nodes[parent].args.push(index);
        }
    }

    fn elision(&mut self, node: NodeId) -> usize {
        self.add(node, Role::Elision, "…".to_owned())
    }

    fn term(&mut self, node: NodeId) -> usize {
        if let Some(index) = self.seen.get(&node) {
            return *index;
        }
        let role = self.role(node);
        if role == Role::Compound && self.room == 0 {
            return self.elision(node);
        }
        let label = if role == Role::Variable { self.variable_name(node) } else { self.label(node) };
        let index = self.add(node, role, label);
        self.seen.extend((role != Role::Constant).then_some((node, index)));
        if role == Role::Compound {
            self.room -= 1;
            self.add_args(index, &self.args(node));
        }
        index
    }
}
