//! A graph for Graphviz to draw.
//!
//! A node is a table. Edges run down the page, so the ports where they mostly arrive are its top
//! row and the other ports its bottom row. The graph itself is in the [extras](super::extras).

use std::borrow::Cow;
use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use color::Srgb;
use portwright_graphs::{EdgeId, EndId, Graph, NodeId, Owner, Port, Value};

use super::dot_network::{self, end_statement, id};
use super::extras::{SOURCE_PORT, TARGET_PORT};
use super::flat::{Fit, Flat};
use super::read::is_compass_point;
use super::{Buffer, Listing, separated};

/// The most characters of a name or value on one line of a label.
const LABEL_WIDTH: usize = 48;

const HEADER: &str = r#"digraph main {
  graph [pw_drawing=true, ranksep=0.4, nodesep=0.4]
  node [shape=plain, fontname="Helvetica", fontsize=12]
  edge [dir=none, arrowsize=0.7, fontname="Helvetica", fontsize=10]
"#;

pub(super) fn write_file(out: &mut Buffer, flat: &Flat) -> io::Result<()> {
    if flat.is_plain {
        return dot_network::write_file(out, flat);
    }
    let listing = flat.listing;
    out.write_all(HEADER.as_bytes())?;
    // Whether a port is on top is asked for each of its edges, and depends on all of them.
    let on_top = listing.nodes.iter().flat_map(|node| listing.graph.ports(*node));
    let mut on_top: Vec<Port> = on_top.filter(|port| mostly_receives(listing.graph, *port)).collect();
    on_top.sort_unstable();
    let drawing = Drawing { flat, listing, graph: listing.graph, on_top };
    listing.nodes.iter().try_for_each(|node| drawing.write_node(out, *node))?;
    listing.edges().try_for_each(|edge| drawing.write_edge(out, edge))?;
    writeln!(out, "}}")
}

fn mostly_receives(graph: &Graph, port: Port) -> bool {
    graph.ends_at(port).filter(|end| !end.is_tail()).count() * 2 > graph.degree(port)
}

struct Drawing<'a> {
    flat: &'a Flat<'a>,
    listing: &'a Listing<'a>,
    graph: &'a Graph,
    on_top: Vec<Port>,
}

impl Drawing<'_> {
    fn is_on_top(&self, port: Port) -> bool {
        self.on_top.binary_search(&port).is_ok()
    }

    fn write_node(&self, out: &mut Buffer, node: NodeId) -> io::Result<()> {
        let graph = self.graph;
        let is_marked = !self.listing.has_default_position() && graph.in_position(node);
        let (border, mark) = match (is_marked, graph.is_banned(node)) {
            (false, false) => (r#"border="1""#, None),
            (true, false) => (r#"border="3""#, Some("position")),
            (false, true) => (r#"border="1" style="dashed""#, Some("banned")),
            (true, true) => (r#"border="3" style="dashed""#, Some("position, banned")),
        };
        let name = &*self.flat.name(node);
        write!(out, r#"  {} [label=<<table border="0" cellspacing="0" cellpadding="0">"#, id(name))?;
        self.write_ports(out, node, true)?;
        write!(out, r#"<tr><td {border} cellpadding="5""#)?;
        let fill = self.fill(node);
        if let Some([red, green, blue]) = fill {
            write!(out, r##" bgcolor="#{red:02x}{green:02x}{blue:02x}""##)?;
        }
        let ink = if fill.is_some_and(is_dark) { "white" } else { "black" };
        // The space keeps the bold text from being empty, which Graphviz refuses.
        write!(out, r#"><font color="{ink}">{}:<b> {}</b>"#, text(name), text(graph.type_name(node)))?;
        self.write_attr_lines(out, Owner::Node(node), 10)?;
        if let Some(mark) = mark {
            write!(out, r#"<br/><font point-size="10"><i>{mark}</i></font>"#)?;
        }
        write!(out, "</font></td></tr>")?;
        self.write_ports(out, node, false)?;
        write!(out, "</table>>]")?;
        end_statement(out, self.flat.node_fields(node, |_, _| Fit::None))
    }

    fn write_ports(&self, out: &mut Buffer, node: NodeId, on_top: bool) -> io::Result<()> {
        let mut ports = self.graph.ports(node).filter(|port| self.is_on_top(*port) == on_top).peekable();
        if ports.peek().is_none() {
            return Ok(());
        }
        write!(out, r##"<tr><td><table border="0" cellborder="1" cellspacing="0" bgcolor="#eeeeee"><tr>"##)?;
        for port in ports {
            let (cell, name) = (self.cell(port), text(self.graph.port_name(port)));
            write!(out, r#"<td port="{cell}"><font point-size="10"> {name} </font>"#)?;
            self.write_attr_lines(out, Owner::Port(port), 8)?;
            write!(out, "</td>")?;
        }
        write!(out, "</tr></table></td></tr>")
    }

    fn write_attr_lines(&self, out: &mut Buffer, owner: Owner, size: u8) -> io::Result<()> {
        self.listing.attrs(owner).try_for_each(|(key, value)| {
            write!(out, r#"<br/><font point-size="{size}">{}: {}</font>"#, text(key), text(value))
        })
    }

    fn write_edge(&self, out: &mut Buffer, edge: EdgeId) -> io::Result<()> {
        write!(out, "  {} -> {}", self.end(edge.tail()), self.end(edge.head()))?;
        if self.graph.is_directed(edge) {
            write!(out, " [dir=forward]")?;
        }
        let attrs = self.listing.own_attrs(Owner::Edge(edge));
        if attrs.len() > 0 {
            write!(out, " [label=<")?;
            separated(out, "<br/>", attrs, |out, (key, value)| {
                write!(out, " {}: {} ", text(key), text(value))
            })?;
            write!(out, ">]")?;
        }
        let (tail, head) = self.graph.edge_ports(edge);
        let is_clear = |port: Port| self.is_only(port) || self.cell(port) == self.graph.port_name(port);
        let mut fields = self.flat.edge_fields(edge, |_, _| Fit::None);
        fields.retain(|(key, _)| {
            !(*key == SOURCE_PORT && is_clear(tail) || *key == TARGET_PORT && is_clear(head))
        });
        end_statement(out, fields)
    }

    fn is_only(&self, port: Port) -> bool {
        self.graph.ports(port.node).len() == 1
    }

    /// What Graphviz calls a port's cell: the port's name, unless it could mistake that or ignore its case.
    fn cell(&self, port: Port) -> Cow<'_, str> {
        let name = self.graph.port_name(port);
        let is_simple = name.starts_with(|first: char| first.is_ascii_lowercase())
            && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
        if is_simple && !is_compass_point(name) { name.into() } else { format!("_{}", port.index.0).into() }
    }

    /// Where an edge is attached, leaving Graphviz as much choice as keeps the port clear.
    fn end(&self, end: EndId) -> impl Display {
        let port = self.graph.port_of(end);
        fmt::from_fn(move |out| {
            id(&self.flat.name(port.node)).fmt(out)?;
            let cell = self.cell(port);
            match (self.is_on_top(port), end.is_tail()) {
                _ if self.is_only(port) => Ok(()),
                (true, false) => write!(out, ":{}:n", id(&cell)),
                (false, true) => write!(out, ":{}:s", id(&cell)),
                _ => write!(out, ":{}", id(&cell)),
            }
        })
    }

    /// The colour that a node's `color` attribute names, in any of the notations of CSS.
    fn fill(&self, node: NodeId) -> Option<[u8; 3]> {
        let key = self.graph.signature().find_key("color")?;
        let Value::Text(name) = self.graph.attr(Owner::Node(node), key)? else { return None };
        let colour = color::parse_color(name).ok()?.to_alpha_color::<Srgb>().to_rgba8();
        (colour.a > 0).then_some([colour.r, colour.g, colour.b])
    }
}

/// Whether white text is easier to read on a colour than black, by its luma in ITU-R BT.601.
fn is_dark([red, green, blue]: [u8; 3]) -> bool {
    299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue) < 128_000
}

/// Shows anything as plain text in an HTML-like label, broken into lines if it is long.
pub(crate) fn text(shown: impl Display) -> impl Display {
    fmt::from_fn(move |out| {
        let mut written = 0;
        each_character(&shown, |character| {
            if written > 0 && written % LABEL_WIDTH == 0 {
                out.write_str("<br/>")?;
            }
            written += 1;
            match character {
                '&' => out.write_str("&amp;"),
                '<' => out.write_str("&lt;"),
                '>' => out.write_str("&gt;"),
                // Even here, Graphviz would replace `\N` by the node's name.
                '\\' => out.write_str("\\\\"),
                _ if is_unprintable(character) => write!(out, "{}", character.escape_default()),
                _ => out.write_char(character),
            }
        })
    })
}

/// Whether a character has no picture, or no place in XML.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}')
}

fn each_character(shown: impl Display, visit: impl FnMut(char) -> fmt::Result) -> fmt::Result {
    struct Characters<F>(F);
    impl<F: FnMut(char) -> fmt::Result> fmt::Write for Characters<F> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(&mut self.0)
        }
    }
    write!(Characters(visit), "{shown}")
}
