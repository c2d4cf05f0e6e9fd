//! The type of a column, which all its cells decide together.

use portwright_graphs::Value;
use portwright_rules::Diagnostic;
use portwright_strategy::syntax::Word;

use super::rows::Cell;
use super::{TEXT_SUFFIX, unmarked};
use crate::graph::extras;
use crate::graph::read::network::Network;
use crate::graph::read::scalar::{self, Look};
use crate::graph::read::{Read, advice, cited};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Numbers or booleans.
    Spelled,
    DecimalCommas,
    Text,
}

/// The cells of one look.
#[derive(Clone, Default)]
struct Tally<'a> {
    count: usize,
    first: Option<Cell<'a>>,
}

impl<'a> Tally<'a> {
    fn add(&mut self, cell: &Cell<'a>) {
        self.count += 1;
        self.first.get_or_insert_with(|| cell.clone());
    }
}

/// A column of attributes.
pub struct Column<'a> {
    pub index: usize,
    pub key: Word,
    kind: Kind,
    by_look: [Tally<'a>; Look::Word as usize + 1],
    /// The numbers with a decimal point.
    pointed: Tally<'a>,
    /// Whether a point or comma in some number cannot be one between thousands.
    has_clear_fraction: bool,
}

impl<'a> Column<'a> {
    pub fn new(index: usize, heading: &Cell, network: &mut Network) -> Self {
        let heading_text = unmarked(&heading.text);
        let name = heading_text.strip_suffix(TEXT_SUFFIX).unwrap_or(heading_text);
        let is_text = name != heading_text || extras::holds_text(name);
        Self {
            index,
            key: network.word(name, heading.span),
            kind: if is_text { Kind::Text } else { Kind::Spelled },
            by_look: Default::default(),
            pointed: Tally::default(),
            has_clear_fraction: false,
        }
    }

    pub fn survey(&mut self, cell: &Cell<'a>) {
        if self.kind == Kind::Text || cell.text.is_empty() {
            return;
        }
        let look = Look::of(&cell.text);
        self.by_look[look as usize].add(cell);
        let is_pointed = look == Look::Number && cell.text.contains('.');
        if is_pointed {
            self.pointed.add(cell);
        }
        if is_pointed || look == Look::DecimalComma {
            self.has_clear_fraction |= !scalar::may_be_grouped(cell.text.trim());
        }
    }

    pub fn has_decimal_commas(&self) -> bool {
        self.by_look[Look::DecimalComma as usize].count > 0
    }

    /// Chooses the kind, once every cell has been surveyed.
    pub fn decide(&mut self, separator: u8, may_group_by_points: bool, network: &mut Network) -> Read {
        let count =
            |looks: &[Look]| looks.iter().map(|look| self.by_look[*look as usize].count).sum::<usize>();
        let first =
            |looks: &[Look]| looks.iter().find_map(|look| self.by_look[*look as usize].first.as_ref());
        let (numbers, booleans) =
            (count(&[Look::Number, Look::DecimalComma, Look::Dressed]), count(&[Look::Boolean]));
        let (words, name) = (count(&[Look::Word]), network.text(self.key).to_owned());
        let refuse = |cell: &Cell, what: &str| -> Box<Diagnostic> {
            let help = format!(
                "mend such cells or, to keep them all as text, head the column `{name}{TEXT_SUFFIX}`"
            );
            advice(cell.span, format!("{} in the column {} {what}", cited(&cell.text), cited(&name)), help)
        };
        let holds_codes = count(&[Look::Code]) > 0 && self.pointed.count == 0;
        if self.kind == Kind::Text || holds_codes || numbers.max(booleans) < words.max(1) {
            self.kind = Kind::Text;
        } else if booleans > numbers {
            let stray = first(&[Look::Word, Look::Number, Look::DecimalComma, Look::Dressed, Look::Code]);
            stray.map_or(Ok(()), |cell| Err(refuse(cell, "is not `true` or `false`, as the others are")))?;
        } else if let Some(cell) = first(&[Look::Word, Look::Boolean]) {
            return Err(refuse(cell, "is not a number, as the others are"));
        } else if let Some(cell) = first(&[Look::Dressed, Look::Code]) {
            return Err(refuse(cell, "is not a plain number, such as -1234.5"));
        } else if let Some(cell) = first(&[Look::DecimalComma]) {
            if !self.has_clear_fraction || self.pointed.count > 0 || separator == b',' {
                return Err(refuse(
                    cell,
                    "has a comma, which may be a decimal comma or stand between thousands",
                ));
            }
            self.kind = Kind::DecimalCommas;
        } else if let Some(cell) =
            self.pointed.first.as_ref().filter(|_| may_group_by_points && !self.has_clear_fraction)
        {
            network.warn_of(self.key, cell.span, "is read with decimal points, not points between thousands");
        }
        Ok(())
    }

    pub fn value(&self, cell: &Cell, network: &mut Network) -> Option<Value> {
        let text = cell.text.trim();
        let value = match self.kind {
            _ if cell.text.is_empty() => return None,
            Kind::Text => Some(Value::text(unmarked(&cell.text))),
            Kind::Spelled => scalar::spelled(text),
            Kind::DecimalCommas => scalar::with_decimal_comma(text).or_else(|| scalar::number(text)),
        };
        if value.is_none() {
            network.leave_out(self.key, cell.span);
        }
        value
    }
}
