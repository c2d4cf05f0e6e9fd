//! A graph as an edge list, and its nodes as a table.

use std::borrow::Cow;
use std::io::{self, Write};

use indexmap::IndexMap;
use portwright_graphs::{EdgeId, NodeId, Value};

use super::extras::{self, ATTRS, SOURCE_PORT, TARGET_PORT};
use super::flat::{Fields, Fit, Flat, bare, holds_ordinary, is_ordinary, string, unwritable};
use super::read::scalar::{self, Look};
use super::read::{TEXT_SUFFIX, direction_named, is_marked};
use super::{Buffer, separated};

/// The headings that a reader gives a meaning to, in any case and with any punctuation.
const EDGE_HEADINGS: [&str; 5] = ["source", "target", "directed", SOURCE_PORT, TARGET_PORT];

pub(super) fn write_edges(out: &mut Buffer, flat: &Flat, separator: &str) -> io::Result<()> {
    let fields = |edge: EdgeId, fit: &dyn Fn(&str, &Value) -> Fit| {
        let mut fields = flat.edge_fields(edge, |key, value| {
            let says_direction = key.eq_ignore_ascii_case("type") && direction_named(&bare(value)).is_some();
            let letters =
                || key.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase);
            let is_taken =
                says_direction || EDGE_HEADINGS.iter().any(|heading| letters().eq(heading.chars()));
            if is_taken { Fit::None } else { fit(key, value) }
        });
        fields.extend(flat.is_directed.then(|| ("directed", Value::Bool(flat.graph.is_directed(edge)))));
        (flat.end_names(edge), fields)
    };
    write_table(out, separator, ["source", "target"], || flat.listing.edges(), fields)
}

pub(super) fn write_nodes(out: &mut Buffer, flat: &Flat, separator: &str) -> io::Result<()> {
    let fields = |node: &NodeId, fit: &dyn Fn(&str, &Value) -> Fit| {
        (
            [flat.name(*node)],
            flat.node_fields(*node, |key, value| if key == "id" { Fit::None } else { fit(key, value) }),
        )
    };
    write_table(out, separator, ["id"], || flat.listing.nodes.iter(), fields)
}

/// The kinds of value in a column.
#[derive(Default)]
struct Column {
    numbers: bool,
    booleans: bool,
    texts: bool,
    /// Whether some text could be taken for a number or a boolean.
    is_misleading: bool,
}

impl Column {
    fn add(&mut self, value: &Value) {
        match value {
            Value::Text(text) => {
                self.texts = true;
                self.is_misleading |= !matches!(Look::of(text), Look::Word | Look::Missing | Look::Code);
            }
            Value::Bool(_) => self.booleans = true,
            _ => self.numbers = true,
        }
    }

    fn is_mixed(&self) -> bool {
        u8::from(self.numbers) + u8::from(self.booleans) + u8::from(self.texts) > 1
    }
}

fn write_table<'a, const N: usize, Rows: Iterator>(
    out: &mut Buffer,
    separator: &str,
    naming: [&str; N],
    rows: impl Fn() -> Rows,
    row: impl Fn(Rows::Item, &dyn Fn(&str, &Value) -> Fit) -> ([Cow<'a, str>; N], Fields<'a>),
) -> io::Result<()> {
    let fits = |key: &str, value: &Value| {
        let is_empty = key.is_empty() || matches!(value, Value::Text(text) if text.is_empty());
        holds_ordinary(key, value) && !is_empty && !key.ends_with(TEXT_SUFFIX)
    };
    let mut columns = IndexMap::<&str, Column>::new();
    for item in rows() {
        let (_, fields) = row(item, &|key, value| Fit::exact_if(fits(key, value)));
        fields.iter().for_each(|(key, value)| columns.entry(key).or_default().add(value));
    }
    if columns.values().any(Column::is_mixed) {
        columns.entry(ATTRS).or_default();
    }
    let headings = columns.iter().map(|(key, column)| {
        let needs_suffix = (column.is_mixed() || column.is_misleading) && !extras::holds_text(key);
        format!("{key}{}", if needs_suffix { TEXT_SUFFIX } else { "" })
    });
    let headings = naming.into_iter().map(str::to_owned).chain(headings);
    separated(out, separator, headings, |out, heading| write_text(out, &heading, separator))?;
    writeln!(out)?;

    let fit = |key: &str, value: &Value| match value {
        _ if !fits(key, value) => Fit::None,
        Value::Text(_) => Fit::Exact,
        _ if columns[key].is_mixed() => Fit::Loose,
        _ => Fit::Exact,
    };
    let mut cells = vec![None; columns.len()];
    for item in rows() {
        let (names, fields) = row(item, &fit);
        separated(out, separator, names, |out, name| write_text(out, checked(&name)?, separator))?;
        for (key, value) in fields {
            cells[columns.get_index_of(key).expect("the first pass has met each key")] = Some(value);
        }
        for cell in &mut cells {
            out.write_all(separator.as_bytes())?;
            match cell.take() {
                Some(Value::Text(text)) => write_text(out, checked(&text)?, separator)?,
                Some(other) => write!(out, "{other}")?,
                None => {}
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

fn checked(name: &str) -> io::Result<&str> {
    if is_ordinary(name) && !name.is_empty() { Ok(name) } else { Err(unwritable(name)) }
}

/// Writes a cell that a spreadsheet does not take for a formula.
fn write_text(out: &mut Buffer, text: &str, separator: &str) -> io::Result<()> {
    let may_need_mark = text.starts_with(|first: char| !first.is_alphanumeric()) && separator != " ";
    if may_need_mark && scalar::number(text).is_none() {
        let marked = format!("'{text}");
        if is_marked(&marked) {
            return write_cell(out, &marked);
        }
    }
    write_cell(out, text)
}

/// Writes a cell, in quotes if any reader's guess at the separator could matter.
fn write_cell(out: &mut Buffer, text: &str) -> io::Result<()> {
    let is_special = |character: char| character.is_whitespace() || "\",;|".contains(character);
    if text.contains(is_special) || text.starts_with(['#', '%', '{', '*']) || text == "//" {
        write!(out, "\"{}\"", text.replace('"', "\"\""))
    } else {
        out.write_all(text.as_bytes())
    }
}

/// Writes the edges as NetworkX's `write_edgelist` does, with their attributes in Python's notation.
pub(super) fn write_networkx_edges(out: &mut Buffer, flat: &Flat) -> io::Result<()> {
    // NetworkX ends a line at `#`, and squeezes blanks, even within a string.
    let python =
        |text: &str| string(text, |character| character == '#' || character.is_whitespace()).to_string();
    writeln!(out, "# {}", if flat.is_directed { "directed" } else { "undirected" })?;
    for edge in flat.listing.edges() {
        separated(out, " ", flat.end_names(edge), |out, name| write_cell(out, checked(&name)?))?;
        out.write_all(b" {")?;
        let fields = flat.edge_fields_with_direction(edge, |_, _| Fit::Exact);
        separated(out, ", ", &fields, |out, (key, value)| match value {
            Value::Text(text) => write!(out, "{}: {}", python(key), python(text)),
            Value::Bool(flag) => write!(out, "{}: {}", python(key), if *flag { "True" } else { "False" }),
            number => write!(out, "{}: {number}", python(key)),
        })?;
        out.write_all(b"}\n")?;
    }
    Ok(())
}
