//! A plain network in DOT, and the identifiers and attributes that a [drawing](super::dot) has too.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use portwright_graphs::Value;

use super::dot::is_unprintable;
use super::flat::{Fields, Fit, Flat, bare};
use super::read::{is_keyword, is_label, scalar};
use super::{Buffer, separated};

/// Graphviz refuses a string that runs on for 16 KiB without a break.
const LONGEST_RUN: usize = 1000;

pub(super) fn write_file(out: &mut Buffer, flat: &Flat) -> io::Result<()> {
    let (kind, operator) = if flat.is_directed { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{kind} {{")?;
    for &node in &flat.listing.nodes {
        write!(out, "  {}", id(&flat.name(node)))?;
        end_statement(out, flat.node_fields(node, fit))?;
    }
    for edge in flat.listing.edges() {
        let ([tail, head], mut fields) = (flat.end_names(edge), flat.edge_fields(edge, fit));
        write!(out, "  {} {operator} {}", id(&tail), id(&head))?;
        if flat.is_directed && !flat.graph.is_directed(edge) {
            fields.push(("dir", Value::text("none")));
        }
        end_statement(out, fields)?;
    }
    writeln!(out, "}}")
}

fn fit(key: &str, value: &Value) -> Fit {
    match (key, value) {
        ("" | "key" | "dir" | "tailport" | "headport", _) => Fit::None,
        // In a record, Graphviz would read the label as fields and ports.
        ("shape", Value::Text(shape)) if shape.ends_with("record") => Fit::None,
        (_, Value::Text(text)) if text.is_empty() || scalar::spelled(text).is_some() => Fit::Loose,
        _ => Fit::Exact,
    }
}

/// Writes any attributes, and ends the line.
pub(super) fn end_statement(out: &mut Buffer, fields: Fields) -> io::Result<()> {
    if !fields.is_empty() {
        out.write_all(b" [")?;
        separated(out, ", ", fields, |out, (key, value)| {
            write!(out, "{}={}", id(key), identifier(&bare(&value), is_label(key)))
        })?;
        out.write_all(b"]")?;
    }
    writeln!(out)
}

/// Shows a name as a DOT identifier. Different names give different identifiers.
pub(super) fn id(name: &str) -> impl Display {
    identifier(name, false)
}

fn identifier(text: &str, is_label: bool) -> impl Display {
    fmt::from_fn(move |out| {
        if is_bare(text) {
            return out.write_str(text);
        }
        out.write_char('"')?;
        for (count, (at, character)) in text.char_indices().enumerate() {
            if count > 0 && count % LONGEST_RUN == 0 {
                out.write_str("\\\n")?;
            }
            match character {
                '"' | '\\' => write!(out, "\\{character}"),
                '\n' if is_label => out.write_str("\\n"),
                // Graphviz copies an entity in an identifier into SVG as it is, defined or not.
                '&' if starts_with_entity(&text[at + 1..]) => out.write_str("&amp;"),
                // It takes a name that starts with `%` for one of its own.
                _ if is_unprintable(character) || (at, character) == (0, '%') => {
                    write!(out, "{}", character.escape_unicode())
                }
                _ => out.write_char(character),
            }?;
        }
        out.write_char('"')
    })
}

fn is_bare(text: &str) -> bool {
    let is_name = text.starts_with(|first: char| !first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !is_keyword(text);
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    text.len() < LONGEST_RUN && (is_name || unsigned.splitn(2, '.').all(is_digits))
}

fn starts_with_entity(after_ampersand: &str) -> bool {
    after_ampersand
        .trim_start_matches(|letter: char| letter.is_ascii_alphanumeric() || letter == '#')
        .starts_with(';')
}
