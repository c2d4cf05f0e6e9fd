//! Edge lists and node tables, with any usual separator.

mod body;
mod column;
mod layout;
mod rows;

use portwright_strategy::syntax::Word;

use self::body::Table;
use self::layout::simplified;
use self::rows::{BLANKS, Cell, Row, Rows};
use super::network::{Network, at_node};
use super::{Cursor, Read, ReadOptions, advice, cited, fault, scalar};
use crate::Format;
use crate::graph::extras::{SOURCE_PORT, TARGET_PORT};

/// What follows the name of a column to say that its cells are text, whatever they spell.
pub const TEXT_SUFFIX: &str = ":string";

/// What node tables call the column of names, in order of preference.
const ID_NAMES: [&str; 5] = ["id", "node", "nodeid", "name", "label"];

const TOTALS: [&str; 4] = ["total", "totals", "grandtotal", "sum"];

const NEEDS_HEADER: &str = "a node table starts with a header, such as `id,age`";

/// Whether an edge is directed, by the word for that.
pub fn direction_named(word: &str) -> Option<bool> {
    [false, true]
        .into_iter()
        .find(|flag| word.eq_ignore_ascii_case(if *flag { "directed" } else { "undirected" }))
}

/// Whether a cell starts with the apostrophe that keeps a spreadsheet from reading a formula.
pub fn is_marked(cell: &str) -> bool {
    cell.starts_with('\'') && cell.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}

fn unmarked(cell: &str) -> &str {
    if is_marked(cell) { &cell[1..] } else { cell }
}

pub fn read(
    edges: Cursor,
    nodes: Option<Cursor>,
    format: Format,
    options: &ReadOptions,
    network: &mut Network,
) -> Read {
    let doubtful_heading = nodes.clone().map(|nodes| read_nodes(nodes, network)).transpose()?.flatten();
    let listed = network.graph.nodes.len();
    read_edges(edges, format, options, network)?;
    if let Some(heading) = doubtful_heading.filter(|heading| network.find(*heading).is_some()) {
        return Err(advice(heading.span, "this is a node, not the name of a column", NEEDS_HEADER));
    }
    if let Some(last) = network.graph.nodes[..listed].last().map(|node| node.name)
        && TOTALS.contains(&&*simplified(network.text(last)))
    {
        network.warn_of(last, last.span, "is read as a node, though it may be a row of totals");
    }
    if let Some(first) = network.graph.nodes.get(listed).filter(|_| nodes.is_some()).map(|node| node.name) {
        let (name, count) = (cited(network.text(first)), network.graph.nodes.len() - listed);
        let help = format!("the nodes that it lacks, {count} in all, are added without attributes");
        network.warn(first.span, format!("{name} is not in the node table"), help);
    }
    Ok(())
}

/// Reads a node table, and gives the heading of its names if that may be a name itself.
fn read_nodes(cursor: Cursor, network: &mut Network) -> Read<Option<Word>> {
    let (start, mut rows, mut header) = (cursor.since(0), layout::node_rows(cursor), Row::default());
    if !rows.next(&mut header)? {
        return Err(advice(start, "the node table is empty", NEEDS_HEADER));
    }
    let named =
        ID_NAMES.iter().find_map(|id| header.cells.iter().position(|cell| simplified(&cell.text) == *id));
    let id = named.unwrap_or(0);
    let heading = network.word(&header.cells[id].text, header.cells[id].span);
    if header.cells.iter().any(|cell| named.is_none() && scalar::number(&cell.text).is_some()) {
        return Err(advice(header.span, "this is a node, not a header", NEEDS_HEADER));
    }
    let table = Table::survey(rows, header.cells, true, &[id], network)?;
    table.each_row(network, |row, attrs, network| {
        let name = name_in(&row.cells[id], table.rows.separator, "name", network)?;
        let node = network.declare(name)?;
        network.describe(node, attrs)
    })?;
    Ok(named.is_none().then_some(heading))
}

fn read_edges(cursor: Cursor, format: Format, options: &ReadOptions, network: &mut Network) -> Read {
    let opening = cursor.rest().split_whitespace().next().unwrap_or_default();
    if ["%%MatrixMarket", "*Vertices", "*Network"].iter().any(|other| opening.eq_ignore_ascii_case(other)) {
        return Err(fault(cursor.since(0), "this is Matrix Market or Pajek, and not an edge list"));
    }
    let comments = cursor.rest().lines().map_while(|line| line.strip_prefix('#'));
    let usually_directed =
        comments.filter_map(|line| direction_named(line.split_whitespace().next()?)).any(|is| is);
    let mut rows = layout::edge_rows(cursor, format, options)?;
    let header = layout::edge_header(&mut rows, format, options)?;
    let has_header = header.is_some();
    let (mut headings, ends) = match header {
        Some(header) => with_header(header, options, network)?,
        None => (invented_headings(&rows, network)?, [0, 1]),
    };
    for heading in &mut headings {
        let port = [SOURCE_PORT, TARGET_PORT].into_iter().find(|port| simplified(&heading.text) == *port);
        heading.text = port.map_or(heading.text.clone(), Into::into);
    }
    let direction = direction_column(&headings, &rows);
    let taken: Vec<_> = ends.into_iter().chain(direction).collect();
    let table = Table::survey(rows, headings, has_header, &taken, network)?;
    table.each_row(network, |row, attrs, network| {
        let mut end =
            |side: usize, role| name_in(&row.cells[ends[side]], table.rows.separator, role, network);
        let names = [end(0, "source")?, end(1, "target")?];
        for name in names {
            network.mention(name);
        }
        let directed = match direction.map(|column| &row.cells[column]).filter(|cell| !cell.text.is_empty()) {
            None => usually_directed,
            Some(cell) => direction_in(&cell.text)
                .ok_or_else(|| fault(cell.span, "expected `true`, `false`, `directed` or `undirected`"))?,
        };
        network.add_edge(names.map(at_node), directed, attrs)
    })
}

fn with_header<'a>(
    header: Row<'a>,
    options: &ReadOptions,
    network: &mut Network,
) -> Read<(Vec<Cell<'a>>, [usize; 2])> {
    if let Some(ends) = layout::named_ends(&header, options) {
        return Ok((header.cells, ends));
    }
    let ends = layout::unnamed_ends(&header, options)?;
    refuse_single(&header)?;
    if options.header.is_none() {
        let help = "--ends chooses the two columns, and `--header no` makes this an edge";
        network.warn(header.span, "this is taken for a header, whose first two columns are the ends", help);
    }
    Ok((header.cells, ends))
}

/// The names of the columns of a list that has no header.
fn invented_headings<'a>(rows: &Rows<'a>, network: &mut Network) -> Read<Vec<Cell<'a>>> {
    let mut first = Row::default();
    if rows.clone().next(&mut first)? {
        refuse_single(&first)?;
    }
    let is_weight = |cell: &Cell| scalar::Look::of(&cell.text) != scalar::Look::Word;
    if let Some(cell) = first.cells.iter().skip(2).rfind(|cell| !cell.text.is_empty())
        && (cell.span != first.cells[2].span || !is_weight(cell))
    {
        let help = "a header such as `source,target,weight,year` names them; a name with a separator in it needs quotes";
        network.warn(
            cell.span,
            "there is no header, so columns are called `column3`, `column4` and so on",
            help,
        );
    }
    let heading = |(index, cell): (usize, &Cell)| {
        let name =
            if index == 2 && is_weight(cell) { "weight".to_owned() } else { format!("column{}", index + 1) };
        Cell { text: name.into(), span: cell.span }
    };
    Ok(first.cells.iter().enumerate().map(heading).collect())
}

fn refuse_single(row: &Row) -> Read {
    let help =
        "the cells may be separated by commas, semicolons, tabs, `|` or spaces; --separator gives another";
    if row.cells.len() < 2 {
        Err(advice(row.span, "an edge needs two cells, and this has one", help))
    } else {
        Ok(())
    }
}

/// The column `directed` or, as Gephi has it, a column `Type` that says `Directed` or `Undirected`.
fn direction_column(headings: &[Cell], rows: &Rows) -> Option<usize> {
    let find = |name: &str| headings.iter().position(|heading| heading.text.eq_ignore_ascii_case(name));
    let says_so = |column: &usize| {
        rows.sample(1)
            .iter()
            .any(|row| row.cells.get(*column).is_some_and(|cell| direction_named(&cell.text).is_some()))
    };
    find("directed").or_else(|| find("type").filter(says_so))
}

fn direction_in(cell: &str) -> Option<bool> {
    scalar::boolean(cell)
        .or_else(|| direction_named(cell))
        .or(["0", "1"].contains(&cell).then(|| cell == "1"))
}

fn name_in(cell: &Cell, separator: u8, role: &str, network: &mut Network) -> Read<Word> {
    if cell.text.is_empty() {
        let help = "remove any rows of units or totals; a node without edges belongs in a node table";
        return Err(advice(cell.span, format!("this row has no {role}"), help));
    }
    Ok(network.word(if separator == BLANKS { &cell.text } else { unmarked(&cell.text) }, cell.span))
}
