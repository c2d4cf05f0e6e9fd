//! Writes models as source text that parses back to the same tree.

use std::fmt::{self, Display, Formatter, Write};

use portwright_graphs::Value;
use portwright_rules::syntax::Name;
use portwright_rules::syntax::print::{braced_attrs, grouped, joined, node_list, quoted, quoted_among};

use super::{
    Declaration, DeclarationKind, Direction, ElementKind, Filter, FocusKind, GraphAttrs, GraphDecl,
    GraphPort, Model, NodeDecl, SetOp, SetRelation, Strategy, StrategyKind, Word,
};

/// A strategy declaration longer than this has one step or alternative on each line.
const LINE_WIDTH: usize = 100;

/// The operators that stand between strategies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Connective {
    Sequence,
    Choice,
    OrElse,
    Parallel,
    WeakParallel,
}

impl Connective {
    /// How tightly the operator binds; higher is tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Sequence => 1,
            Self::Choice => 2,
            Self::OrElse => 3,
            Self::Parallel | Self::WeakParallel => 4,
        }
    }

    /// Whether a run of the operator is one list, as opposed to pairs grouped to the left.
    pub fn makes_list(self) -> bool {
        !matches!(self, Self::Parallel | Self::WeakParallel)
    }

    fn separator(self, breaks_line: bool) -> &'static str {
        match (self, breaks_line) {
            (Self::Sequence, false) => "; ",
            (Self::Sequence, true) => ";\n  ",
            (Self::Choice, false) => " | ",
            (Self::Choice, true) => "\n  | ",
            (Self::OrElse, false) => " orelse ",
            (Self::OrElse, true) => "\n  orelse ",
            (Self::Parallel, _) => " || ",
            (Self::WeakParallel, _) => " ||| ",
        }
    }
}

impl SetOp {
    /// How tightly the operator binds; higher is tighter.
    pub(super) fn precedence(self) -> u8 {
        if self == Self::Intersection { 2 } else { 1 }
    }
}

impl StrategyKind {
    /// The operator at the top, if it stands between its operands, and those operands.
    fn connected(&self) -> Option<(Connective, Vec<&Strategy>)> {
        Some(match self {
            Self::Sequence(steps) => (Connective::Sequence, steps.iter().collect()),
            Self::Choice(options) => (Connective::Choice, options.iter().collect()),
            Self::OrElse(options) => (Connective::OrElse, options.iter().collect()),
            Self::Parallel(left, right) => (Connective::Parallel, vec![left, right]),
            Self::WeakParallel(left, right) => (Connective::WeakParallel, vec![left, right]),
            _ => return None,
        })
    }

    fn write(&self, out: &mut Formatter<'_>, breaks_lines: bool) -> fmt::Result {
        let Some((op, operands)) = self.connected() else { return self.write_step(out) };
        for (index, operand) in operands.into_iter().enumerate() {
            let loosest = op.precedence() + u8::from(index > 0 || op.makes_list());
            let is_looser = operand.connected().is_some_and(|(inner, _)| inner.precedence() < loosest);
            out.write_str(if index == 0 { "" } else { op.separator(breaks_lines) })?;
            grouped(&operand.value, is_looser).fmt(out)?;
        }
        Ok(())
    }

    fn write_step(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut call = |keyword: &str, argument: &dyn Display| write!(out, "{keyword}({argument})");
        match self {
            Self::All(inner) => call("all", &inner.value),
            Self::One(inner) => call("one", &inner.value),
            Self::First(inner) => call("first", &inner.value),
            Self::Match(inner) => call("match", &inner.value),
            Self::Not(inner) => call("not", &inner.value),
            Self::Try(inner) => call("try", &inner.value),
            Self::IsEmpty(set) => call("isEmpty", &set.value),
            Self::SetPos(set) => call("setPos", &set.value),
            Self::SetBan(set) => call("setBan", &set.value),
            Self::If { condition, then, otherwise } => {
                call("if", &condition.value)?;
                call("then", &then.value)?;
                otherwise.iter().try_for_each(|otherwise| call("else", &otherwise.value))
            }
            Self::While { condition, body, max } => {
                call("while", &condition.value)?;
                call("do", &body.value)?;
                max.iter().try_for_each(|max| call("max", max))
            }
            Self::Repeat { body, max } => {
                call("repeat", &body.value)?;
                max.iter().try_for_each(|max| call("max", max))
            }
            Self::For { count, body } => call("for", count).and_then(|()| call("do", &body.value)),
            Self::Pick(branches) => {
                let branches = branches.iter().map(|(branch, weight)| {
                    fmt::from_fn(move |out| write!(out, "{}, {:?}", branch.value, weight.value))
                });
                call("ppick", &joined(branches, ", "))
            }
            Self::Compare(relation, left, right) => {
                let symbol = match relation {
                    SetRelation::Equal => "=",
                    SetRelation::NotEqual => "!=",
                    SetRelation::Subset => "[subSet]",
                };
                write!(out, "{} {symbol} {}", left.value, right.value)
            }
            Self::Named(name) => out.write_str(&quoted_among(name, &["Id", "Fail", "orelse"])),
            Self::Id => out.write_str("Id"),
            Self::Fail => out.write_str("Fail"),
            Self::Sequence(_)
            | Self::Choice(_)
            | Self::OrElse(_)
            | Self::Parallel(..)
            | Self::WeakParallel(..) => self.write(out, false),
        }
    }
}

impl Display for StrategyKind {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.write(out, false)
    }
}

impl FocusKind {
    fn operand(&self, loosest: u8) -> impl Display {
        grouped(self, matches!(self, Self::Binary(op, ..) if op.precedence() < loosest))
    }
}

impl Display for FocusKind {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        const KEYWORDS: &[&str] = &["CrtGraph", "CrtPos", "CrtBan", "Empty", "node", "port", "edge"];
        match self {
            Self::Graph => out.write_str("CrtGraph"),
            Self::Position => out.write_str("CrtPos"),
            Self::Ban => out.write_str("CrtBan"),
            Self::Empty => out.write_str("Empty"),
            Self::Named(name) => out.write_str(&quoted_among(name, KEYWORDS)),
            Self::AllSuc(set) => write!(out, "AllSuc({})", set.value),
            Self::NextSuc(set) => write!(out, "NextSuc({})", set.value),
            Self::OneSuc(set) => write!(out, "OneSuc({})", set.value),
            Self::One(set) => write!(out, "one({})", set.value),
            Self::All(set) => write!(out, "all({})", set.value),
            Self::Property(Filter { source, element: ElementKind::Node, test: Some(test) }) => {
                write!(out, "Property({}, {})", test.value, source.value)
            }
            Self::Property(filter) => write_filter(out, "property", filter),
            Self::Neighbours(Direction::Any, filter) => write_filter(out, "ngb", filter),
            Self::Neighbours(Direction::Incoming, filter) => write_filter(out, "ngbIn", filter),
            Self::Neighbours(Direction::Outgoing, filter) => write_filter(out, "ngbOut", filter),
            Self::Binary(op, left, right) => {
                let symbol = match op {
                    SetOp::Union => '+',
                    SetOp::Intersection => '&',
                    SetOp::Difference => '\\',
                };
                write!(
                    out,
                    "{} {symbol} {}",
                    left.operand(op.precedence()),
                    right.operand(op.precedence() + 1)
                )
            }
        }
    }
}

fn write_filter(out: &mut Formatter<'_>, keyword: &str, filter: &Filter) -> fmt::Result {
    let element = match filter.element {
        ElementKind::Node => "node",
        ElementKind::Port => "port",
        ElementKind::Edge => "edge",
    };
    write!(out, "{keyword}({}, {element}", filter.source.value)?;
    filter.test.iter().try_for_each(|test| write!(out, ", {}", test.value))?;
    out.write_char(')')
}

fn braced(defaults: &[(Name, Value)]) -> impl Display {
    braced_attrs(defaults.iter().map(|(key, value)| (key.as_str(), value)))
}

impl Display for NodeDecl {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "node {}", quoted(&self.name))?;
        if !self.ports.is_empty() {
            let ports =
                self.ports.iter().map(|port| format!("{}{}", quoted(&port.name), braced(&port.defaults)));
            write!(out, "({})", joined(ports, ", "))?;
        }
        braced(&self.defaults).fmt(out)
    }
}

impl GraphDecl {
    fn show_attrs(&self, attrs: &GraphAttrs) -> impl Display {
        braced_attrs(attrs.iter().map(|(key, value)| (self.words.text(*key), value)))
    }

    fn show_list(&self, nodes: &[Word]) -> impl Display {
        node_list(nodes.iter().map(|node| self.words.text(*node)))
    }
}

impl Display for GraphDecl {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let name = |word: Word| quoted(self.words.text(word));
        let port =
            |end: GraphPort| fmt::from_fn(move |out| write!(out, "{}.{}", name(end.node), name(end.port)));
        writeln!(out, "graph {} {{", quoted(&self.name))?;
        for node in &self.nodes {
            writeln!(out, "  {}: {}{}", name(node.name), name(node.node_type), self.show_attrs(&node.attrs))?;
        }
        for (end, attrs) in &self.ports {
            writeln!(out, "  {}{}", port(*end), self.show_attrs(attrs))?;
        }
        for edge in &self.edges {
            let link = if edge.directed { "->" } else { "--" };
            writeln!(
                out,
                "  {} {link} {}{}",
                port(edge.tail),
                port(edge.head),
                self.show_attrs(&edge.attrs)
            )?;
        }
        if let Some(position) = &self.position {
            writeln!(out, "  position {}", self.show_list(position))?;
        }
        if !self.banned.is_empty() {
            writeln!(out, "  ban {}", self.show_list(&self.banned))?;
        }
        out.write_char('}')
    }
}

impl Display for Declaration {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        // A lone carriage return would be read back as a line end, and so end the comment.
        for line in self.doc.iter().flat_map(|doc| doc.split(['\n', '\r'])) {
            writeln!(out, "///{}{line}", if line.is_empty() { "" } else { " " })?;
        }
        match &self.kind {
            DeclarationKind::Import(path) => write!(out, "import {}", Value::text(path.as_str())),
            DeclarationKind::Node(node) => node.fmt(out),
            DeclarationKind::Graph(graph) => graph.fmt(out),
            DeclarationKind::Rule(rule) => rule.fmt(out),
            DeclarationKind::Focus(name, focus) => write!(out, "focus {} = {}", quoted(name), focus.value),
            DeclarationKind::Strategy(name, strategy) => {
                let line = format!("strategy {} = {}", quoted(name), strategy.value);
                if line.chars().count() <= LINE_WIDTH {
                    return out.write_str(&line);
                }
                write!(out, "strategy {} =\n  ", quoted(name))?;
                strategy.write(out, true)
            }
        }
    }
}

/// Blank lines set declarations apart, except in a run of undocumented one-line ones of the same kind.
impl Display for Model {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        use DeclarationKind::{Focus, Import, Node};
        let mut previous = None;
        for declaration in &self.declarations {
            let continues_run = matches!(
                (previous, &declaration.kind),
                (Some(&Import(_)), Import(_)) | (Some(&Node(_)), Node(_)) | (Some(&Focus(..)), Focus(..))
            );
            if previous.is_some() && (!continues_run || declaration.doc.is_some()) {
                writeln!(out)?;
            }
            writeln!(out, "{}", declaration.value)?;
            previous = Some(&declaration.kind);
        }
        Ok(())
    }
}
