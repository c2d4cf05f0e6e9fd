//! Works out a table's separator, and whether it has a header.

use super::rows::{BLANKS, Row, Rows};
use crate::Format;
use crate::graph::read::scalar::{self, Look};
use crate::graph::read::{Cursor, Read, ReadOptions, advice, cited, fault};

/// In order of preference.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// The number of rows by which a table is judged.
const SAMPLE: usize = 30;

/// What headers call the two ends of an edge, in lower case and without punctuation.
const END_NAMES: [[&str; 2]; 12] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["source", "destination"],
    ["origin", "destination"],
    ["sourceid", "targetid"],
    ["startid", "endid"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
    ["id1", "id2"],
    ["tail", "head"],
];

const SAY_WHICH: &str = "give --header yes or --header no, or start the file with the header `source,target`";

/// The name of a column, as it is compared with those that have a meaning.
pub fn simplified(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The columns of the source and the target, if this row names both.
pub fn named_ends(row: &Row, options: &ReadOptions) -> Option<[usize; 2]> {
    if let Some(chosen) = &options.ends {
        let [source, target] =
            chosen.each_ref().map(|name| row.cells.iter().position(|cell| cell.text == *name));
        return Some([source?, target?]);
    }
    let names: Vec<_> = row.cells.iter().map(|cell| simplified(&cell.text)).collect();
    let find = |wanted: &str| names.iter().position(|name| name == wanted);
    END_NAMES.iter().find_map(|[source, target]| Some([find(source)?, find(target)?]))
}

/// Takes the line by which a file tells Excel its separator.
fn declared_separator(cursor: &mut Cursor) -> Option<u8> {
    let [b's', b'e', b'p', b'=', separator @ 0..0x80, b'\n', ..] = *cursor.rest().as_bytes() else {
        return None;
    };
    cursor.take_line();
    Some(separator).filter(|separator| !b"\"\n".contains(separator))
}

/// The rows of a node table, whose header shows its separator.
pub fn node_rows(mut cursor: Cursor) -> Rows {
    let declared = declared_separator(&mut cursor);
    let with = |separator| Rows { cursor: cursor.clone(), separator };
    let width = |separator: &u8| with(*separator).sample(1).first().map_or(0, |header| header.cells.len());
    let widest = SEPARATORS.into_iter().rev().max_by_key(width).filter(|separator| width(separator) > 1);
    with(declared.or(widest).unwrap_or_else(|| if width(&BLANKS) > 1 { BLANKS } else { b',' }))
}

/// The rows of an edge list.
pub fn edge_rows<'a>(mut cursor: Cursor<'a>, format: Format, options: &ReadOptions) -> Read<Rows<'a>> {
    let declared = declared_separator(&mut cursor);
    let with = |separator| Rows { cursor: cursor.clone(), separator };
    if let Some(separator) = options.separator.or(declared) {
        return Ok(with(separator));
    }
    let samples = SEPARATORS.map(|separator| (separator, with(separator).sample(SAMPLE)));
    let by_blanks = with(BLANKS).sample(SAMPLE);
    if !by_blanks.is_empty() && by_blanks.iter().all(|row| row.dictionary.is_some()) {
        return Ok(with(BLANKS));
    }
    let has_header = |sample: &[Row]| sample.iter().any(|row| named_ends(row, options).is_some());
    if let Some((separator, _)) = samples.iter().find(|(_, sample)| has_header(sample)) {
        return Ok(with(*separator));
    }
    let usual = samples.iter().filter(|(_, sample)| 2 * split_rows(sample) > sample.len());
    let best = usual
        .rev()
        .max_by_key(|(separator, sample)| (split_rows(sample), *separator == b'\t', width(sample)));
    match best {
        Some((b'\t', _)) => Ok(with(b'\t')),
        _ if has_header(&by_blanks) => Ok(with(BLANKS)),
        Some((separator, sample)) if format == Format::EdgeList && width(&by_blanks) > width(sample) => {
            let message =
                format!("these cells may be separated by `{}` or by spaces", char::from(*separator));
            let help = "say which with --separator; a number needs a decimal point, not a comma";
            Err(advice(sample[0].span, message, help))
        }
        Some((separator, _)) => Ok(with(*separator)),
        None if format == Format::Csv && split_rows(&by_blanks) == 0 => Ok(with(b',')),
        None => Ok(with(BLANKS)),
    }
}

fn split_rows(sample: &[Row]) -> usize {
    sample.iter().filter(|row| row.cells.len() > 1).count()
}

/// The number of cells that every row has at least.
fn width(sample: &[Row]) -> usize {
    sample.iter().map(|row| row.cells.len()).min().unwrap_or(0)
}

/// Takes the header of an edge list, if it has one.
pub fn edge_header<'a>(rows: &mut Rows<'a>, format: Format, options: &ReadOptions) -> Read<Option<Row<'a>>> {
    let mut first = Row::default();
    // A line that starts with `#` above the header is a comment, however it goes on.
    while let [top, next] = &rows.sample(2)[..]
        && top.may_be_comment
        && named_ends(top, options).is_none()
        && (top.cells.len() != next.cells.len() || named_ends(next, options).is_some())
    {
        rows.next(&mut first)?;
    }
    let mut after = rows.clone();
    if options.header == Some(false) || !after.next(&mut first)? {
        return Ok(None);
    }
    let is_header = named_ends(&first, options).is_some() || {
        refuse_preamble(&first, &after, options)?;
        options.header == Some(true) || options.ends.is_some() || seems_header(&first, &after, format)?
    };
    if is_header {
        *rows = after;
    }
    Ok(is_header.then_some(first))
}

fn refuse_preamble(first: &Row, after: &Rows, options: &ReadOptions) -> Read {
    match after.sample(SAMPLE).into_iter().find(|row| named_ends(row, options).is_some()) {
        None => Ok(()),
        Some(header) => {
            let help = "remove such lines, or start each with `# `; if there is no header, give --header no";
            let error = advice(first.span, "this line stands above the header", help);
            Err(error.with_related(header.span, "the header is here").into())
        }
    }
}

/// Judges a first row whose cells are not the usual names of columns.
fn seems_header(first: &Row, after: &Rows, format: Format) -> Read<bool> {
    let is_number = |text: &str| matches!(Look::of(text), Look::Number | Look::DecimalComma | Look::Code);
    let sample = after.sample(SAMPLE);
    // No edge lacks a source, so this heads the names of rows.
    if first.cells[0].text.is_empty() {
        return Ok(true);
    }
    if first.dictionary.is_some()
        || first.cells.len() < 2
        || first.cells.iter().any(|cell| is_number(&cell.text))
    {
        return Ok(false);
    }
    let (mut rows, mut row) = (after.clone(), Row::default());
    while rows.next(&mut row)? {
        if row.cells.iter().take(2).any(|end| first.cells[..2].iter().any(|name| name.text == end.text)) {
            return Ok(false);
        }
    }
    let heads_numbers = |column: usize| {
        let holds_number = |row: &Row| row.cells.get(column).is_some_and(|cell| is_number(&cell.text));
        let name = &first.cells[column].text;
        !name.is_empty()
            && !scalar::is_no_number(name)
            && !sample.is_empty()
            && sample.iter().all(holds_number)
    };
    if (heads_numbers(0) && heads_numbers(1)) || (2..first.cells.len()).any(heads_numbers) {
        Ok(true)
    } else if format == Format::EdgeList && (after.separator == BLANKS || after.separator == b'\t') {
        Ok(false)
    } else {
        Err(advice(
            first.span,
            "this may be a header or an edge, since its names do not come again",
            SAY_WHICH,
        ))
    }
}

/// The columns of the source and the target under a header that does not name both.
pub fn unnamed_ends(header: &Row, options: &ReadOptions) -> Read<[usize; 2]> {
    if let Some([source, target]) = &options.ends {
        return Err(fault(header.span, format!("this header does not have both `{source}` and `{target}`")));
    }
    let help = "call the two ends `source` and `target`, or name their columns with --ends";
    match header.cells.iter().find(|cell| END_NAMES[..2].as_flattened().contains(&&*simplified(&cell.text))) {
        Some(end) => Err(advice(
            end.span,
            format!("there is a column {}, but none for the other end", cited(&end.text)),
            help,
        )),
        None if header.cells.iter().take(2).any(|cell| cell.text.is_empty()) => {
            Err(advice(header.span, "this is not the header of an edge list; is it a matrix?", help))
        }
        None => Ok([0, 1]),
    }
}
