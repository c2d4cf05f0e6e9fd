//! From a trace's records to the engine's values.

use std::sync::Arc;

use portwright_graphs::{
    AttrChange, Attrs, Delta, EdgeImage, Graph, Key, NodeImage, NodeNames, PortImage, PortIndex, Serial,
    TypeId,
};
use portwright_rules::MatchImage;
use portwright_strategy::derivation::{Action, Cause, Caused, Entry, Mismatch, Run, StateId, Step};
use portwright_strategy::{Goal, Program};
use rustc_hash::FxHashMap;

use super::node_types::NodeTypes;
use super::record::{self, Record};
use super::scalar::{Map, Text};

/// Serials from here up are refused, so that counting on from any other cannot overflow.
const SERIAL_LIMIT: Serial = Serial(1 << 62);

/// A value, or the name in a record that means nothing.
type Decoded<T> = Result<T, Mismatch>;

#[derive(Debug)]
pub(super) struct Decoder {
    program: Arc<Program>,
    names: Arc<NodeNames>,
    declared: FxHashMap<Box<str>, Serial>,
    types: NodeTypes,
    run: Option<Run>,
    operators: FxHashMap<usize, Arc<Cause>>,
}

impl Decoder {
    pub fn new(program: Arc<Program>, start: &Graph, run: Option<Run>) -> Self {
        let names = Arc::clone(start.names());
        let declared = names.declared().map(Box::from).zip((0..).map(Serial)).collect();
        Self { program, names, declared, types: NodeTypes::of(start), run, operators: FxHashMap::default() }
    }

    /// The entry that the next record is, unless it only defines an operator.
    pub fn entry(&mut self, record: &Record) -> Decoded<Option<Entry<Caused>>> {
        Ok(Some(match record {
            Record::Operator(record::Operator { id, text, within, strategy, at, run }) => {
                let run = run.as_ref().map(Run::from).or_else(|| self.run.clone());
                let [within, strategy, place] = [within, strategy, at].map(Option::clone);
                self.operators
                    .insert(*id, Arc::new(Cause { text: text.clone(), within, strategy, place, run }));
                return Ok(None);
            }
            Record::Rewrite(step) => self.step(step, self.rewrite(step)?)?,
            Record::SetPos(step) => self.step(step, Action::SetPos)?,
            Record::SetBan(step) => self.step(step, Action::SetBan)?,
            Record::Failure { state, operator } => {
                Entry::Failure { state: StateId(*state), op: self.operator(*operator)? }
            }
            Record::Success { state } => Entry::Success(StateId(*state)),
            Record::Merge { state, earlier } => {
                Entry::Merge { state: StateId(*state), earlier: StateId(*earlier) }
            }
        }))
    }

    pub fn changes(&mut self, changes: &record::Changes) -> Decoded<Delta> {
        let added_nodes = each(&changes.added_nodes, |node| self.node(node))?;
        added_nodes.iter().for_each(|node| self.types.set(node.serial, node.node_type));
        let serials = |names: &[Text]| each(names, |name| self.serial(name));
        let mut delta = Delta {
            removed_nodes: each(&changes.removed_nodes, |node| self.node(node))?,
            added_nodes,
            removed_edges: each(&changes.removed_edges, |edge| self.edge(edge))?,
            added_edges: each(&changes.added_edges, |edge| self.edge(edge))?,
            changed_attrs: each(&changes.attrs, |change| self.attr_change(change))?,
            entered_position: serials(&changes.entered_position)?,
            left_position: serials(&changes.left_position)?,
            entered_ban: serials(&changes.entered_ban)?,
            left_ban: serials(&changes.left_ban)?,
        };
        delta.normalize();
        Ok(delta)
    }

    fn step(&mut self, step: &record::Step, action: Action) -> Decoded<Entry<Caused>> {
        Ok(Entry::Step(Box::new(Step {
            state: StateId(step.state),
            parent: StateId(step.parent),
            op: self.operator(step.operator)?,
            tentative: step.in_condition,
            time: step.time,
            action,
            delta: self.changes(&step.changes)?,
        })))
    }

    fn rewrite(&self, step: &record::Step) -> Decoded<Action> {
        let name = step.rule.as_ref().ok_or_else(|| Mismatch("the rewrite names no rule".to_owned()))?;
        let id = self.program.find_rule(name).ok_or_else(|| unknown("rule", name))?;
        let (rule, signature) = (self.program.rule(id), self.program.signature());
        let at = MatchImage {
            nodes: bound(&step.nodes, rule.node_names(), |node| self.serial(node))?,
            edges: each(&step.match_edges, |edge| self.edge(edge))?,
            ports: bound(&step.match_ports, rule.port_variable_names(), |port| {
                signature.find_port_name(port).ok_or_else(|| unknown("port", port))
            })?,
        };
        Ok(Action::Rewrite { rule: id, at, draws: step.draws.iter().map(|draw| draw.0.clone()).collect() })
    }

    fn operator(&self, number: Option<usize>) -> Decoded<Caused> {
        let find = |number| self.operators.get(&number).cloned().ok_or_else(|| unknown("operator", number));
        number.map(find).transpose()
    }

    fn node(&self, node: &record::Node) -> Decoded<NodeImage> {
        let node_type = self.program.signature().find_type(&node.node_type);
        let node_type = node_type.ok_or_else(|| unknown("node type", &node.node_type))?;
        let mut port_attrs =
            each(&node.ports.0, |(port, attrs)| Ok((self.port_index(node_type, port)?, self.attrs(attrs)?)))?;
        port_attrs.sort_by_key(|(port, _)| *port);
        Ok(NodeImage {
            serial: self.serial(&node.name)?,
            node_type,
            attrs: self.attrs(&node.attrs)?,
            port_attrs,
            in_position: node.position,
            banned: node.banned,
        })
    }

    fn edge(&self, edge: &record::Edge) -> Decoded<EdgeImage> {
        let (tail, head) = (self.port(&edge.from.0, &edge.from.1)?, self.port(&edge.to.0, &edge.to.1)?);
        Ok(EdgeImage::new(tail, head, edge.directed, self.attrs(&edge.attrs)?))
    }

    fn attr_change(&self, change: &record::AttrChange) -> Decoded<AttrChange> {
        let port = change.port.as_ref().map(|port| self.port(&change.node, port)).transpose()?;
        let [old, new] = [&change.old, &change.new].map(|held| held.as_ref().map(|value| value.0.clone()));
        let (node, key) = (self.serial(&change.node)?, self.key(&change.key)?);
        Ok(AttrChange { node, port: port.map(|port| port.index), key, old, new })
    }

    fn attrs(&self, written: &record::Attrs) -> Decoded<Attrs> {
        let mut attrs = each(&written.0, |(key, value)| Ok((self.key(key)?, value.0.clone())))?;
        attrs.sort_by_key(|(key, _)| *key);
        if let Some(pair) = attrs.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let key = self.program.signature().key_name(pair[0].0);
            return Err(Mismatch(format!("the attribute `{key}` is given twice")));
        }
        Ok(attrs)
    }

    fn key(&self, name: &str) -> Decoded<Key> {
        self.program.signature().find_key(name).ok_or_else(|| unknown("attribute", name))
    }

    fn port(&self, name: &str, port: &str) -> Decoded<PortImage> {
        let node = self.serial(name)?;
        let node_type = self.types.get(node).ok_or_else(|| unknown("node", name))?;
        Ok(PortImage { node, index: self.port_index(node_type, port)? })
    }

    fn port_index(&self, node_type: TypeId, port: &str) -> Decoded<PortIndex> {
        let signature = self.program.signature();
        let lacks = || format!("the node type `{}` has no port `{port}`", signature.type_name(node_type));
        signature.find_port(node_type, port).ok_or_else(|| Mismatch(lacks()))
    }

    fn serial(&self, name: &str) -> Decoded<Serial> {
        let generated = self.names.generated_serial(name).filter(|serial| *serial < SERIAL_LIMIT);
        generated.or_else(|| self.declared.get(name).copied()).ok_or_else(|| unknown("node", name))
    }
}

/// What a match gives for each of a rule's names, in the rule's order.
fn bound<'a, T>(
    map: &Map<Text>,
    names: impl ExactSizeIterator<Item = &'a str>,
    decode: impl Fn(&str) -> Decoded<T>,
) -> Decoded<Vec<T>> {
    if map.0.len() > names.len() {
        return Err(Mismatch("the match has more names than the rule".to_owned()));
    }
    let find = |(place, name): (usize, &str)| {
        let mut bindings = map.0.iter().skip(place).chain(&map.0);
        let binding = bindings.find(|(written, _)| **written == *name);
        decode(&binding.ok_or_else(|| Mismatch(format!("the match leaves out the rule's `{name}`")))?.1)
    };
    names.enumerate().map(find).collect()
}

fn each<A, B>(list: &[A], decode: impl FnMut(&A) -> Decoded<B>) -> Decoded<Vec<B>> {
    list.iter().map(decode).collect()
}

fn unknown(what: &str, name: impl std::fmt::Display) -> Mismatch {
    Mismatch(format!("there is no {what} `{name}`"))
}

impl From<&record::Run> for Run {
    fn from(run: &record::Run) -> Self {
        Self {
            seed: run.seed,
            strategy: run.strategy.clone(),
            goal: if run.all { Goal::All } else { Goal::First },
        }
    }
}
