//! The rows under a header, as attributes.

use portwright_rules::Span;
use rustc_hash::FxHashMap;

use super::column::Column;
use super::rows::{Cell, Row, Rows};
use crate::graph::read::network::{Attrs, Network, check_width};
use crate::graph::read::{Read, advice, cited, fault, literal};

/// A table whose columns are known.
pub struct Table<'a> {
    pub rows: Rows<'a>,
    headings: Vec<Cell<'a>>,
    has_header: bool,
    columns: Vec<Column<'a>>,
}

impl<'a> Table<'a> {
    /// Reads every row once, to find the types of the columns other than those `taken`.
    pub fn survey(
        rows: Rows<'a>,
        headings: Vec<Cell<'a>>,
        has_header: bool,
        taken: &[usize],
        network: &mut Network,
    ) -> Read<Self> {
        check_width(headings.len(), headings.first().map_or(Span::NONE, |first| first.span))?;
        let (mut columns, mut unnamed, mut seen) = (Vec::new(), Vec::new(), FxHashMap::default());
        for (index, heading) in headings.iter().enumerate() {
            if heading.text.is_empty() {
                // A first column without a name is the row numbers of pandas or R.
                unnamed.extend((index > 0).then_some(index));
                continue;
            }
            let column = Column::new(index, heading, network);
            if let Some(first) = seen.insert(column.key.id, heading.span) {
                let twice = fault(heading.span, format!("there are two columns {}", cited(&heading.text)));
                return Err(twice.with_related(first, "the first is here").into());
            }
            columns.extend((!taken.contains(&index)).then_some(column));
        }
        let mut table = Self { rows, headings, has_header, columns: Vec::new() };
        if !columns.is_empty() || !unnamed.is_empty() {
            let (mut rows, mut row) = (table.rows.clone(), Row::default());
            while table.next(&mut rows, &mut row)? {
                columns.iter_mut().for_each(|column| column.survey(&row.cells[column.index]));
                if let Some(cell) =
                    unnamed.iter().map(|index| &row.cells[*index]).find(|cell| !cell.text.is_empty())
                {
                    return Err(advice(
                        cell.span,
                        "this column has no name",
                        "the header must be the first line",
                    ));
                }
            }
        }
        let separator = table.rows.separator;
        let may_group_by_points = separator == b';' || columns.iter().any(Column::has_decimal_commas);
        columns.iter_mut().try_for_each(|column| column.decide(separator, may_group_by_points, network))?;
        table.columns = columns;
        Ok(table)
    }

    /// Reads the next row of data, which has a cell for each heading.
    fn next(&self, rows: &mut Rows<'a>, row: &mut Row<'a>) -> Read<bool> {
        let width = self.headings.len();
        while rows.next(row)? {
            let is_whole =
                row.cells.get(width..).is_some_and(|more| more.iter().all(|cell| cell.text.is_empty()));
            // Files that were joined repeat their header.
            let is_header = self.has_header
                && row.cells.iter().map(|cell| &cell.text).eq(self.headings.iter().map(|cell| &cell.text));
            if is_whole && !is_header {
                return Ok(true);
            } else if !is_whole && !row.may_be_comment {
                let model = if self.has_header { "the header" } else { "the first row" };
                let message = format!("{model} has {width} cells, but this row has {}", row.cells.len());
                let help = "a cell with the separator in it needs quotes, and a number needs a decimal point";
                return Err(advice(row.span, message, help));
            }
        }
        Ok(false)
    }

    pub fn each_row(
        &self,
        network: &mut Network,
        mut add: impl FnMut(&Row, Attrs, &mut Network) -> Read,
    ) -> Read {
        let (mut rows, mut row, mut has_warned) = (self.rows.clone(), Row::default(), false);
        while self.next(&mut rows, &mut row)? {
            if row.may_be_comment && !std::mem::replace(&mut has_warned, true) {
                let help = "a comment has a space after its `#` or `%`, and a name in quotes is never one";
                network.warn(
                    row.span,
                    "this row, and any like it, is read as data and not as a comment",
                    help,
                );
            }
            let value =
                |column: &Column| Some((column.key, column.value(&row.cells[column.index], network)?));
            let mut attrs = Attrs::with_capacity(self.columns.len());
            attrs.extend(self.columns.iter().filter_map(value));
            if let Some(mut dictionary) = row.dictionary.take() {
                attrs = literal::attrs(&mut dictionary, network)?;
                dictionary.skip_blanks();
                if dictionary.peek().is_some_and(|next| next != b'#') {
                    return Err(dictionary.expected("the end of the line"));
                }
            }
            add(&row, attrs, network)?;
        }
        Ok(())
    }
}
