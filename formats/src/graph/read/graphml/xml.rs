//! XML as a stream of elements that are read by recursive descent.

use std::borrow::Cow;
use std::fmt::Display;

use portwright_rules::{Diagnostic, Span};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesDecl, BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::graph::read::{Cursor, MOST_NESTED, Read, advice, cited, fault};

/// The starts of the names of the encodings that the text has already been decoded from.
const ENCODINGS: [&str; 4] = ["utf-8", "utf8", "utf-16", "utf16"];
const WESTERN_ENCODINGS: [&str; 5] = ["iso-8859-1", "latin1", "latin-1", "windows-1252", "cp1252"];

pub struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    cursor: Cursor<'a>,
    depth: usize,
}

/// A start tag.
pub struct Element<'a> {
    tag: BytesStart<'a>,
    pub span: Span,
}

impl Element<'_> {
    /// The name, without any prefix.
    pub fn name(&self) -> &[u8] {
        self.tag.local_name().into_inner()
    }

    pub fn attributes<const N: usize>(&self, names: [&str; N]) -> Read<[Option<Cow<'_, str>>; N]> {
        let mut values = [const { None }; N];
        // The library's own check for repeats would compare every pair.
        for attribute in self.tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|cause| malformed(self.span, cause))?;
            if let Some(index) = names.iter().position(|name| name.as_bytes() == attribute.key.as_ref()) {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0);
                if values[index].replace(value.map_err(|cause| malformed(self.span, cause))?).is_some() {
                    return Err(malformed(self.span, format_args!("`{}` is given twice", names[index])));
                }
            }
        }
        Ok(values)
    }

    pub fn lacks(&self, attribute: &str) -> Box<Diagnostic> {
        fault(self.span, format!("this element has no `{attribute}`"))
    }
}

impl<'a> Xml<'a> {
    pub fn new(cursor: Cursor<'a>) -> Self {
        let mut reader = Reader::from_str(cursor.text);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, cursor, depth: 0 }
    }

    /// The next child of the open element, which is then open itself, or `None` once that one has closed.
    pub fn child(&mut self) -> Read<Option<Element<'a>>> {
        self.child_after(None)
    }

    /// The same, adding the text that comes first to `text`.
    pub fn child_after(&mut self, mut text: Option<&mut String>) -> Read<Option<Element<'a>>> {
        loop {
            let start = self.reader.buffer_position() as usize;
            let event = self.reader.read_event().map_err(|cause| {
                let at = self.reader.error_position() as usize;
                malformed(self.cursor.span(at..at), cause)
            })?;
            let range = start..self.reader.buffer_position() as usize;
            let span = self.cursor.span(range);
            match (event, &mut text) {
                (Event::Start(_), _) if self.depth == MOST_NESTED => {
                    return Err(fault(span, format!("elements are nested more than {MOST_NESTED} deep")));
                }
                (Event::Start(tag), _) => {
                    self.depth += 1;
                    return Ok(Some(Element { tag, span }));
                }
                (Event::End(_), _) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                (Event::Eof, _) if self.depth == 0 => return Ok(None),
                (Event::Eof, _) => {
                    return Err(fault(span, "the file ends inside an element; is it cut short?"));
                }
                (Event::Decl(declaration), _) => self.check_encoding(&declaration, span)?,
                (Event::Text(piece), Some(text)) => text.push_str(&String::from_utf8_lossy(&piece)),
                (Event::CData(piece), Some(text)) => text.push_str(&String::from_utf8_lossy(&piece)),
                (Event::GeneralRef(reference), Some(text)) => resolve(&reference, span, text)?,
                _ => {}
            }
        }
    }

    /// Passes over what is left of the open element.
    pub fn skip(&mut self) -> Read {
        while self.child()?.is_some() {
            self.skip()?;
        }
        Ok(())
    }

    fn check_encoding(&self, declaration: &BytesDecl, span: Span) -> Read {
        let Some(Ok(name)) = declaration.encoding() else { return Ok(()) };
        let name = String::from_utf8_lossy(&name).to_lowercase();
        let is_read =
            ENCODINGS.iter().any(|known| name.starts_with(known)) || WESTERN_ENCODINGS.contains(&&*name);
        match is_read || self.cursor.text.is_ascii() {
            true => Ok(()),
            false => {
                Err(advice(span, format!("the encoding {} is not read", cited(&name)), "save it as UTF-8"))
            }
        }
    }
}

/// Only XML's own entities are known, so that a file can neither swell nor pull in another.
fn resolve(reference: &BytesRef, span: Span, text: &mut String) -> Read {
    match reference.resolve_char_ref().map_err(|cause| malformed(span, cause))? {
        Some(character) => text.push(character),
        None => {
            let name = String::from_utf8_lossy(reference);
            let unknown = || fault(span, format!("the entity {} is not one of XML's own", cited(&name)));
            text.push_str(resolve_xml_entity(&name).ok_or_else(unknown)?);
        }
    }
    Ok(())
}

fn malformed(span: Span, cause: impl Display) -> Box<Diagnostic> {
    fault(span, format!("this is not well-formed XML: {cause}"))
}
