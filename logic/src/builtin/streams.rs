//! Where output goes: `user_output`, `user_error`, or a capture for `with_output_to/2`.

use super::arguments::afford;
use super::{Builtin, Context, Outcome, define, succeed, unify};
use crate::term::{Term, error};

pub const BUILTINS: &[Builtin] = &[
    define("current_output", 1, |context, args| unify(&args[0], context.streams.current.term())),
    define("set_output", 1, |context, args| {
        context.streams.current = context.stream(&args[0])?;
        succeed()
    }),
    define("flush_output", 0, |_, _| succeed()),
    define("flush_output", 1, |context, args| context.stream(&args[0]).and_then(|_| succeed())),
    define("ttyflush", 0, |_, _| succeed()),
    define("$begin_capture", 0, |context, _| {
        let streams = &mut context.streams;
        let outer = std::mem::replace(&mut streams.current, Stream::Capture(streams.captures.len()));
        streams.captures.push(Capture { text: String::new(), column: 0, outer });
        succeed()
    }),
    define("$end_capture", 1, |context, args| {
        let capture =
            context.streams.captures.pop().ok_or_else(|| error::missing("capture", args[0].clone()))?;
        context.streams.current = capture.outer;
        Sink::of(context, &args[0])?.deliver(context, &capture.text)
    }),
];

#[derive(Clone, Copy, Debug)]
pub enum Stream {
    /// An index into [`Context::output`].
    User(usize),
    Capture(usize),
}

impl Default for Stream {
    fn default() -> Self {
        Self::User(0)
    }
}

impl Stream {
    fn term(self) -> Term {
        match self {
            Self::User(0) => Term::atom("user_output"),
            Self::User(_) => Term::atom("user_error"),
            Self::Capture(depth) => Term::new("$capture", [Term::int(depth as i64)]),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Streams {
    pub current: Stream,
    columns: [usize; 2],
    captures: Vec<Capture>,
}

#[derive(Clone, Debug)]
struct Capture {
    text: String,
    column: usize,
    /// The current output before it began.
    outer: Stream,
}

/// The column that `text` ends in, if it begins in `column`.
pub fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, character| match character {
        '\n' | '\r' => 0,
        '\t' => (column | 7) + 1,
        '\x08' => column.saturating_sub(1),
        _ => column + 1,
    })
}

impl Context {
    /// Drops the captures that a query left open, and goes back to the start of a line on `user_output`.
    pub fn reset_streams(&mut self) {
        self.streams = Streams::default();
    }

    pub(super) fn stream(&self, term: &Term) -> Outcome<Stream> {
        let open =
            |depth: &Term| usize::try_from(depth.as_int()?).ok().filter(|d| *d < self.streams.captures.len());
        match term.parts() {
            Some(("user_output" | "user", [])) => Ok(Stream::User(0)),
            Some(("user_error", [])) => Ok(Stream::User(1)),
            Some(("current_output", [])) => Ok(self.streams.current),
            Some(("user_input", [])) => Err(error::forbidden("output", "stream", term.clone())),
            Some(("$capture", [depth])) if let Some(depth) = open(depth) => Ok(Stream::Capture(depth)),
            Some((_, []) | ("$capture", [_])) => Err(error::missing("stream", term.clone())),
            _ if term.is_var() => Err(error::instantiation()),
            _ => Err(error::outside_domain("stream_or_alias", term.clone())),
        }
    }

    pub(super) fn emit(&mut self, stream: Stream, text: &str) -> Outcome {
        let (written, column) = match stream {
            Stream::User(index) => (&mut self.output[index], &mut self.streams.columns[index]),
            Stream::Capture(depth) => {
                let capture = &mut self.streams.captures[depth];
                afford(capture.text.len() + text.len())?;
                (&mut capture.text, &mut capture.column)
            }
        };
        written.push_str(text);
        *column = column_after(*column, text);
        succeed()
    }
}

/// The first argument of `format/3`: a stream, or a term such as `atom(A)` that takes the text.
pub enum Sink<'a> {
    Stream(Stream),
    Term(&'a str, &'a [Term]),
}

impl<'a> Sink<'a> {
    pub fn of(context: &Context, term: &'a Term) -> Outcome<Self> {
        match term.parts() {
            Some(
                (form @ ("atom" | "string"), args @ [_])
                | (form @ ("codes" | "chars"), args @ ([_] | [_, _])),
            ) => Ok(Self::Term(form, args)),
            Some((name, [_, ..])) if name != "$capture" => Err(error::wrong_type("output", term.clone())),
            _ => context.stream(term).map(Self::Stream),
        }
    }

    pub fn column(&self, context: &Context) -> usize {
        match self {
            Self::Stream(Stream::User(index)) => context.streams.columns[*index],
            Self::Stream(Stream::Capture(depth)) => context.streams.captures[*depth].column,
            Self::Term(..) => 0,
        }
    }

    pub fn deliver(self, context: &mut Context, text: &str) -> Outcome {
        let (form, args) = match self {
            Self::Stream(stream) => return context.emit(stream, text),
            Self::Term(form, args) => (form, args),
        };
        let tail = args.get(1).cloned().unwrap_or_else(Term::nil);
        let value = match form {
            "atom" => Term::atom(text),
            "string" => Term::string(text),
            "codes" => Term::list_onto(text.chars().map(super::arguments::code), tail),
            _ => Term::list_onto(text.chars().map(Term::atom), tail),
        };
        unify(&args[0], value)
    }
}

/// Writes the text that `make` gives for the last `own` arguments, to the stream before them or the current one.
pub fn put(
    context: &mut Context,
    args: &[Term],
    own: usize,
    make: impl FnOnce(&Context, &[Term]) -> Outcome<String>,
) -> Outcome {
    let (stream, args) = args.split_at(args.len() - own);
    let stream = stream.first().map_or(Ok(context.streams.current), |stream| context.stream(stream))?;
    let text = make(context, args)?;
    context.emit(stream, &text)
}
