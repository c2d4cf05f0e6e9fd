//! GraphML, with its ports. Nested graphs and ports are flattened.

mod keys;
mod xml;

use portwright_strategy::syntax::{GraphPort, Word};

use self::keys::{Data, Domain, Keys};
use self::xml::{Element, Xml};
use super::network::{Attrs, Network, UNSET};
use super::{Cursor, Read, advice, cited, fault, scalar};

pub fn read(cursor: Cursor, network: &mut Network) -> Read {
    let start = cursor.span(0..0);
    let mut reader = Reader { xml: Xml::new(cursor), keys: Keys::default(), network };
    let root = match reader.xml.child()? {
        Some(root) if root.name() == b"graphml" => root,
        other => {
            let span = other.map_or(start, |root| root.span);
            return Err(fault(span, "this is not GraphML, whose outermost element is `<graphml>`"));
        }
    };
    reader.document(&root)?;
    reader
        .xml
        .child()?
        .map_or(Ok(()), |more| Err(fault(more.span, "expected nothing more after `</graphml>`")))
}

struct Reader<'a, 'n> {
    xml: Xml<'a>,
    keys: Keys,
    network: &'n mut Network,
}

impl Reader<'_, '_> {
    fn document(&mut self, root: &Element) -> Read {
        let mut has_graph = false;
        while let Some(child) = self.xml.child()? {
            match child.name() {
                b"key" => self.keys.declare(&mut self.xml, &child, self.network)?,
                b"graph" if std::mem::replace(&mut has_graph, true) => {
                    return Err(advice(
                        child.span,
                        "this is a second graph",
                        "put each in a file of its own",
                    ));
                }
                b"graph" => self.graph(&child, false)?,
                _ => self.pass_over(&child)?,
            }
        }
        if has_graph { Ok(()) } else { Err(fault(root.span, "this holds no `<graph>`")) }
    }

    fn graph(&mut self, element: &Element, outer_is_directed: bool) -> Read {
        let directed = match element.attributes(["edgedefault"])? {
            [None] => outer_is_directed,
            [Some(word)] => super::direction_named(&word).ok_or_else(|| {
                fault(
                    element.span,
                    format!("`edgedefault` is `directed` or `undirected`, not {}", cited(&word)),
                )
            })?,
        };
        while let Some(child) = self.xml.child()? {
            match child.name() {
                b"node" => self.node(&child, directed)?,
                b"edge" => self.edge(&child, directed)?,
                _ => self.pass_over(&child)?,
            }
        }
        Ok(())
    }

    fn node(&mut self, element: &Element, directed: bool) -> Read {
        let [id] = element.attributes(["id"])?;
        let name = self.network.word(&id.ok_or_else(|| element.lacks("id"))?, element.span);
        let node = self.network.declare(name)?;
        let attrs = self.contents(Domain::Node, Some(name), directed)?;
        self.network.describe(node, attrs)
    }

    fn port(&mut self, element: &Element, node: Word, directed: bool) -> Read {
        let [name] = element.attributes(["name"])?;
        let port = self.network.word(&name.ok_or_else(|| element.lacks("name"))?, element.span);
        let attrs = self.contents(Domain::Port, Some(node), directed)?;
        self.network.add_port(GraphPort { node, port }, attrs)
    }

    fn edge(&mut self, element: &Element, usually_directed: bool) -> Read {
        let [source, target, source_port, target_port, directed] =
            element.attributes(["source", "target", "sourceport", "targetport", "directed"])?;
        let mut end = |node: Option<&str>, port: Option<&str>, side| -> Read<GraphPort> {
            let node = self.network.word(node.ok_or_else(|| element.lacks(side))?, element.span);
            Ok(GraphPort { node, port: port.map_or(UNSET, |port| self.network.word(port, element.span)) })
        };
        let tail = end(source.as_deref(), source_port.as_deref(), "source")?;
        let head = end(target.as_deref(), target_port.as_deref(), "target")?;
        let directed = match directed.as_deref() {
            None => usually_directed,
            Some(digit @ ("0" | "1")) => digit == "1",
            Some(word) => scalar::boolean(word).ok_or_else(|| {
                fault(element.span, format!("`directed` is `true` or `false`, not {}", cited(word)))
            })?,
        };
        let attrs = self.contents(Domain::Edge, None, usually_directed)?;
        self.network.add_edge([tail, head], directed, attrs)
    }

    /// Reads the rest of a node, port or edge, and gives its attributes. Ports in it belong to `node`.
    fn contents(&mut self, domain: Domain, node: Option<Word>, directed: bool) -> Read<Attrs> {
        let mut data = Data::default();
        while let Some(child) = self.xml.child()? {
            match (child.name(), node) {
                (b"data", _) => self.keys.read(&mut self.xml, &child, self.network, &mut data)?,
                (b"port", Some(node)) => self.port(&child, node, directed)?,
                (b"graph", _) => self.graph(&child, directed)?,
                _ => self.pass_over(&child)?,
            }
        }
        self.keys.complete(data, domain, self.network)
    }

    /// Skips an element, unless part of the graph would go with it.
    fn pass_over(&mut self, element: &Element) -> Read {
        match element.name() {
            b"desc" | b"data" => {}
            b"hyperedge" => {
                let help = "make it a node, with an edge to each of its endpoints";
                return Err(advice(element.span, "a port graph has no hyperedges", help));
            }
            b"locator" => return Err(fault(element.span, "content in another file is not fetched")),
            other => {
                let name = self.network.word(&String::from_utf8_lossy(other), element.span);
                self.network.warn_of(
                    name,
                    element.span,
                    "is not an element that GraphML has here, and is skipped",
                );
            }
        }
        self.xml.skip()
    }
}
