//! Reads the pieces of a RON file, giving each piece and each error its place.

use std::borrow::Cow;
use std::fmt;

use portwright_graphs::{BigInt, Value};
use portwright_rules::syntax::Name;
use portwright_rules::{Diagnostic, Span, Spanned};
use portwright_strategy::source::{FileId, Sources};
use portwright_strategy::syntax::{MAX_DIGITS, MAX_ERRORS};
use ron::Error;
use ron::value::RawValue;
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer as _};

use super::VERSION;
use super::relocate::{Placement, Relocate};
use super::schema::{BigInteger, Literal, Source, Text};

/// A parser of one kind of `.pw` text.
type Parser<T> = fn(&Sources, FileId) -> Result<T, Vec<Diagnostic>>;

/// Its methods take slices of one file's text. One that gives `None` has recorded why.
pub(super) struct Reader<'a> {
    text: &'a str,
    /// The offset of the text in the sources.
    origin: u32,
    errors: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    pub fn new(sources: &'a Sources, file: FileId) -> Self {
        Self { text: sources.file_text(file), origin: sources.file_span(file).start, errors: Vec::new() }
    }

    pub fn finish<T>(self, read: Option<T>) -> Result<T, Vec<Diagnostic>> {
        read.filter(|_| self.errors.is_empty()).ok_or(self.errors)
    }

    pub fn span(&self, part: &str) -> Span {
        let start = self.origin + (part.as_ptr().addr() - self.text.as_ptr().addr()) as u32;
        Span { start, end: start + part.len() as u32 }
    }

    pub fn report<T>(&mut self, error: Diagnostic) -> Option<T> {
        if self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        }
        None
    }

    /// Refuses a model of a version that is not known, before anything else in it can be found wrong.
    pub fn check_version(&mut self, kind: &'static str, text: &'a str) -> Option<()> {
        let mut found = None;
        // The visitor stops short, so this ends in an error. A real one is met again by the full parse.
        let _ = ron::Deserializer::from_str(text)
            .map(|mut input| input.deserialize_struct(kind, &[], FindVersion(&mut found)));
        let Some(written) = found.map(bare) else { return Some(()) };
        let span = self.span(written);
        match written.parse::<u64>() {
            Ok(1..=VERSION) => Some(()),
            Ok(version @ 1..) => self.report(
                Diagnostic::error(span, format!("this model is in version {version} of the format"))
                    .with_help(format!("this release reads up to version {VERSION}; use a newer Portwright")),
            ),
            _ => self.report(Diagnostic::error(span, "a version is a whole number, from 1 up")),
        }
    }

    /// Reads one whole value. The `ron` crate bounds how deeply it may nest.
    pub fn parse<T: Deserialize<'a>>(&mut self, text: &'a str) -> Option<T> {
        let (error, end) = match ron::Deserializer::from_str(text) {
            Ok(mut input) => match T::deserialize(&mut input).and_then(|value| input.end().map(|()| value)) {
                Ok(value) => return Some(value),
                Err(error) => (error, text.len() - input.remainder().len()),
            },
            Err(error) => (error.code, 0),
        };
        self.report(self.explain(&error, &text[..end]))
    }

    /// The diagnostic for an error that was met after reading `read`.
    fn explain(&self, error: &Error, read: &str) -> Diagnostic {
        let last = |word: &str| self.span(&read[read.rfind(word).unwrap_or(read.len())..]);
        let unknown = |what: &str, found: &str, known: &[&str]| {
            Diagnostic::error(last(found), format!("there is no {what} `{found}` here"))
                .with_help(format!("expected one of `{}`", known.join("`, `")))
                .suggesting(found, known.iter().copied())
        };
        match error {
            Error::NoSuchStructField { found, expected, .. } => unknown("field", found, expected),
            Error::NoSuchEnumVariant { found, expected, .. } => unknown("variant", found, expected),
            Error::ExpectedDifferentStructName { expected, found } => {
                Diagnostic::error(last(found), format!("expected `{expected}(`, but found `{found}`"))
            }
            Error::ExceededRecursionLimit => {
                Diagnostic::error(last(""), "brackets are nested too deeply here")
            }
            _ if self.span(read).end == self.span(self.text).end => {
                Diagnostic::error(self.span(&read[read.trim_end().len()..]), "the file ends too soon")
                    .with_help(lower_first(error))
            }
            _ => Diagnostic::error(last(""), lower_first(error)),
        }
    }

    /// A string's value and its place.
    #[inline]
    pub fn string(&mut self, text: Text<'a>) -> Option<(Cow<'a, str>, Span)> {
        let written = bare(text);
        let span = self.span(written);
        match written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Some((plain.into(), span)),
            _ => Some((self.parse::<String>(written)?.into(), span)),
        }
    }

    pub fn name(&mut self, text: Text<'a>) -> Option<Name> {
        self.string(text).map(|(name, span)| Spanned::new(name.into_owned(), span))
    }

    pub fn literal(&mut self, literal: Literal<'a>) -> Option<Value> {
        let written = bare(literal);
        let span = self.span(written);
        match written {
            "true" | "false" => Some(Value::Bool(written == "true")),
            _ if written.ends_with(['"', '#']) => self.string(literal).map(|(text, _)| Value::text(text)),
            _ if written.starts_with('(') => {
                let BigInteger { integer } = self.parse(written)?;
                self.integer(&integer, span)
            }
            // The `ron` crate would round a long integer to a float.
            _ if written.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'_')) => {
                self.integer(written, span)
            }
            _ => written.parse().ok().and_then(Value::float).or_else(|| {
                self.report(Diagnostic::error(span, "expected a finite number, a string, `true` or `false`"))
            }),
        }
    }

    fn integer(&mut self, digits: &str, span: Span) -> Option<Value> {
        if digits.trim_start_matches('-').len() > MAX_DIGITS {
            return self
                .report(Diagnostic::error(span, format!("this integer has more than {MAX_DIGITS} digits")));
        }
        let integer = digits.parse::<BigInt>().ok().map(Value::integer);
        integer.or_else(|| self.report(Diagnostic::error(span, "this is not a decimal integer")))
    }

    /// Parses the `.pw` text in a string. The tree and the errors point into this file.
    pub fn source<T: Relocate>(&mut self, source: Source<'a>, parser: Parser<T>) -> Option<T> {
        let (text, span) = self.string(source)?;
        let mut alone = Sources::new();
        let file = alone.add("", text);
        let placement = Placement::new(alone.file_span(file), bare(source), span);
        match parser(&alone, file) {
            Ok(mut tree) => {
                tree.relocate(&placement);
                Some(tree)
            }
            Err(errors) => errors.into_iter().find_map(|mut error| {
                error.relocate(&placement);
                self.report(error)
            }),
        }
    }

    /// Reads each of a list, leaving out those that have an error.
    pub fn each<A, B, List: FromIterator<B>>(
        &mut self,
        list: impl IntoIterator<Item = A>,
        mut read: impl FnMut(&mut Self, A) -> Option<B>,
    ) -> List {
        list.into_iter().filter_map(|item| read(self, item)).collect()
    }
}

/// A value as it is written, without the comments around it.
#[inline]
pub(super) fn bare(value: &RawValue) -> &str {
    if value.get_ron().contains('/') { value.trim().get_ron() } else { value.get_ron().trim() }
}

pub(crate) fn lower_first(error: &Error) -> String {
    let mut message = error.to_string();
    if let Some(first) = message.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    message
}

/// Reads a struct only as far as its `version`.
struct FindVersion<'f, 'a>(&'f mut Option<&'a RawValue>);

impl<'a> Visitor<'a> for FindVersion<'_, 'a> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a model")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut fields: A) -> Result<(), A::Error> {
        #[derive(Deserialize)]
        #[serde(field_identifier, rename_all = "lowercase")]
        enum Field {
            Version,
            #[serde(other)]
            Other,
        }
        while let Some(field) = fields.next_key()? {
            if let Field::Version = field {
                *self.0 = Some(fields.next_value()?);
                break;
            }
            fields.next_value::<IgnoredAny>()?;
        }
        Ok(())
    }
}
