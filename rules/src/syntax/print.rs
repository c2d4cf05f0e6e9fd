//! Writes names, expressions and items as source text that parses back to the same tree.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};

use portwright_graphs::Value;

use super::{Attr, BinaryOp, EdgeItem, ExprKind, ItemKind, Name, PortRef, RuleDecl, TypeRef, UnaryOp};

/// Whether a name that is not in backticks may start with `character`.
#[inline]
pub fn starts_name(character: char) -> bool {
    // The tables are the grammar's, so that the printer and the parser cannot disagree.
    character.is_ascii_alphabetic() || character == '_' || pest::unicode::XID_START(character)
}

/// Whether a name that is not in backticks may go on with `character`.
pub fn continues_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || pest::unicode::XID_CONTINUE(character)
}

/// A name as it is written: in backticks unless it is an identifier.
pub fn quoted(name: &str) -> Cow<'_, str> {
    let mut characters = name.chars();
    let is_identifier = characters.next().is_some_and(starts_name) && characters.all(continues_name);
    if is_identifier && name != "_" { name.into() } else { in_backticks(name).into() }
}

/// A name as it is written in a place where `keywords`, in any case, have a meaning of their own.
pub fn quoted_among<'a>(name: &'a str, keywords: &[&str]) -> Cow<'a, str> {
    let is_keyword = keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(name));
    if is_keyword { in_backticks(name).into() } else { quoted(name) }
}

fn in_backticks(name: &str) -> String {
    let mut written = String::from('`');
    for character in name.chars() {
        match character {
            '`' => written.push_str("\\`"),
            _ if character == '\\' || character.is_control() => written.extend(character.escape_default()),
            _ => written.push(character),
        }
    }
    written.push('`');
    written
}

/// Shows `parts` with `separator` between them.
pub fn joined(parts: impl IntoIterator<Item: Display> + Clone, separator: &str) -> impl Display {
    fmt::from_fn(move |out| {
        for (index, part) in parts.clone().into_iter().enumerate() {
            write!(out, "{}{part}", if index == 0 { "" } else { separator })?;
        }
        Ok(())
    })
}

/// Shows `inner`, in parentheses if they are `needed`.
pub fn grouped(inner: impl Display, needed: bool) -> impl Display {
    fmt::from_fn(move |out| if needed { write!(out, "({inner})") } else { inner.fmt(out) })
}

/// Shows ` {key: value, ...}`, or nothing if there are no attributes.
pub fn braced_attrs<'a>(attrs: impl Iterator<Item = (&'a str, impl Display)> + Clone) -> impl Display {
    fmt::from_fn(move |out| {
        let mut any = false;
        for (key, value) in attrs.clone() {
            write!(out, "{}{}: {value}", if any { ", " } else { " {" }, quoted(key))?;
            any = true;
        }
        if any { out.write_char('}') } else { Ok(()) }
    })
}

/// Shows the nodes after `position` or `ban`.
pub fn node_list<'a>(names: impl ExactSizeIterator<Item = &'a str> + Clone) -> impl Display {
    fmt::from_fn(move |out| match names.len() {
        0 => out.write_str("none"),
        _ => joined(names.clone().map(|name| quoted_among(name, &["none"])), ", ").fmt(out),
    })
}

impl UnaryOp {
    /// How tightly the operator binds, on the scale of [`BinaryOp::precedence`].
    pub fn precedence(self) -> u8 {
        match self {
            Self::Not => 3,
            Self::Negate => 7,
        }
    }
}

impl BinaryOp {
    /// How tightly the operator binds; higher is tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Add | Self::Subtract => 5,
            Self::Multiply | Self::Divide | Self::Remainder => 6,
            _ => 4,
        }
    }

    /// Whether `a op b op c` may be written, which it may not for comparisons.
    pub fn chains(self) -> bool {
        self.precedence() != Self::Equal.precedence()
    }
}

impl ExprKind {
    fn precedence(&self) -> u8 {
        match self {
            Self::Unary(op, _) => op.precedence(),
            Self::Binary(op, ..) => op.precedence(),
            _ => u8::MAX,
        }
    }

    fn operand(&self, loosest: u8) -> impl Display {
        grouped(self, self.precedence() < loosest)
    }
}

impl Display for ExprKind {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => value.fmt(out),
            Self::Variable(name) => out.write_str(&quoted_among(name, &["true", "false", "not"])),
            Self::NameVariable(name) => write!(out, "${}", quoted(name)),
            Self::Port(port) => port.fmt(out),
            Self::Unary(op @ UnaryOp::Not, inner) => write!(out, "not {}", inner.operand(op.precedence())),
            Self::Unary(op @ UnaryOp::Negate, inner) => match &inner.value {
                // Without the parentheses the sign would become part of the number.
                Self::Literal(number @ (Value::Int(_) | Value::Big(_) | Value::Float(_))) => {
                    write!(out, "-({number})")
                }
                inner => write!(out, "-{}", inner.operand(op.precedence())),
            },
            Self::Binary(op, left, right) => {
                let left = left.operand(op.precedence() + u8::from(!op.chains()));
                write!(out, "{left} {} {}", op.symbol(), right.operand(op.precedence() + 1))
            }
            Self::Call(name, arguments) => {
                let arguments = joined(arguments.iter().map(|argument| &argument.value), ", ");
                write!(out, "{}({arguments})", quoted_among(name, &["not"]))
            }
        }
    }
}

impl Display for PortRef {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let sigil = if self.is_variable { "$" } else { "" };
        write!(out, "{}.{sigil}{}", quoted(&self.node), quoted(&self.port))
    }
}

impl Display for TypeRef {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => out.write_str(&quoted(name)),
            Self::Any => out.write_char('_'),
            Self::Variable(name) => write!(out, "${}", quoted(name)),
        }
    }
}

fn braced(attrs: &[Attr]) -> impl Display {
    braced_attrs(attrs.iter().map(|attr| (attr.key.as_str(), &attr.value.value)))
}

fn listed(names: &[Name]) -> impl Display {
    node_list(names.iter().map(|name| name.as_str()))
}

impl Display for ItemKind {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node { name, node_type, attrs } => {
                write!(out, "{}: {node_type}{}", quoted(name), braced(attrs))
            }
            Self::Mention { name, attrs } => {
                write!(out, "{}{}", quoted_among(name, &["unless", "where"]), braced(attrs))
            }
            Self::Port { port, attrs } => write!(out, "{port}{}", braced(attrs)),
            Self::Edge(EdgeItem { name, tail, head, directed, attrs }) => {
                if let Some(name) = name {
                    write!(out, "{}: ", quoted(name))?;
                }
                write!(out, "{tail} {} {head}{}", if *directed { "->" } else { "--" }, braced(attrs))
            }
            Self::Closed(ports) => write!(out, "closed {}", joined(ports, ", ")),
            Self::Where(condition) => write!(out, "where {}", condition.value),
            Self::Do(action) => write!(out, "do {}", action.value),
            Self::Rate(rate) => write!(out, "rate {}", rate.value),
            Self::Unless(items) if items.is_empty() => out.write_str("unless {}"),
            Self::Unless(items) => {
                write!(out, "unless {{ {} }}", joined(items.iter().map(|item| &item.value), "; "))
            }
            Self::Anchor(names) => write!(out, "anchor {}", listed(names)),
            Self::Bridge { source, targets } => write!(out, "bridge {source} to {}", joined(targets, ", ")),
            Self::Wire(one, other) => write!(out, "wire {one}, {other}"),
            Self::Drop(ports) => write!(out, "drop {}", joined(ports, ", ")),
            Self::Position(names) => write!(out, "position {}", listed(names)),
            Self::Ban(names) => write!(out, "ban {}", listed(names)),
        }
    }
}

impl Display for RuleDecl {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "rule {} {{", quoted(&self.name))?;
        self.left.iter().try_for_each(|item| writeln!(out, "  {}", item.value))?;
        writeln!(out, "=>")?;
        self.right.iter().try_for_each(|item| writeln!(out, "  {}", item.value))?;
        out.write_char('}')
    }
}
