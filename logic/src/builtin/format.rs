//! `format/1,2,3`.

use std::str::Chars;

use super::arguments::{afford, atomic, character, evaluate, text};
use super::streams::{Sink, column_after};
use super::{Builtin, Context, Outcome, define, format_numbers};
use crate::syntax::Style;
use crate::term::{Term, error};

pub const BUILTINS: &[Builtin] = &[
    define("format", 1, |context, args| {
        format(context, Sink::Stream(context.streams.current), &args[0], &Term::nil())
    }),
    define("format", 2, |context, args| {
        format(context, Sink::Stream(context.streams.current), &args[0], &args[1])
    }),
    define("format", 3, |context, args| format(context, Sink::of(context, &args[0])?, &args[1], &args[2])),
];

fn format(context: &mut Context, sink: Sink, template: &Term, arguments: &Term) -> Outcome {
    if let Term::Number(_) = template {
        return Err(error::wrong_type("text", template.clone()));
    }
    let template = text(template)?;
    let mut formatter = Formatter {
        context,
        arguments: arguments.proper_list().unwrap_or_else(|_| vec![arguments]).into_iter(),
        text: String::new(),
        column: sink.column(context),
        last_stop: 0,
        fills: Vec::new(),
    };
    let outcome = formatter.run(template.chars());
    // What came before an error is still written.
    let text = formatter.text;
    let reply = sink.deliver(context, &text);
    outcome.and(reply)
}

fn misuse(message: &str) -> Term {
    Term::new("format", [Term::atom(message)])
}

struct Formatter<'a> {
    context: &'a Context,
    arguments: std::vec::IntoIter<&'a Term>,
    text: String,
    column: usize,
    last_stop: usize,
    /// The `~t`s since the last column stop: where in the text, and with what character.
    fills: Vec<(usize, char)>,
}

impl<'a> Formatter<'a> {
    fn run(&mut self, mut template: Chars) -> Outcome<()> {
        while let Some((literal, rest)) = template.as_str().split_once('~') {
            self.push(literal)?;
            template = rest.chars();
            let number = self.numeric_argument(&mut template)?;
            // A colon asks for the locale's digit groups, of which the C locale has none.
            let directive =
                template.find(|c| *c != ':').ok_or_else(|| misuse("the format ends in a directive"))?;
            self.directive(directive, number)?;
        }
        self.push(template.as_str())?;
        if self.arguments.len() > 0 { Err(misuse("too many arguments")) } else { Ok(()) }
    }

    fn numeric_argument(&mut self, template: &mut Chars) -> Outcome<Option<usize>> {
        let rest = template.as_str();
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 {
            *template = rest[digits..].chars();
            Ok(Some(rest[..digits].parse().unwrap_or(usize::MAX)))
        } else if rest.starts_with('*') {
            template.next();
            let number = self.next()?.as_int().and_then(|number| usize::try_from(number).ok());
            number.map(Some).ok_or_else(|| misuse("no or negative integer for `*' argument"))
        } else if rest.starts_with('`') {
            Ok(template.nth(1).map(|character| character as usize))
        } else {
            Ok(None)
        }
    }

    fn next(&mut self) -> Outcome<&'a Term> {
        self.arguments.next().ok_or_else(|| misuse("not enough arguments"))
    }

    fn push(&mut self, text: &str) -> Outcome<()> {
        afford(self.text.len() + text.len())?;
        self.text += text;
        self.column = column_after(self.column, text);
        Ok(())
    }

    fn directive(&mut self, directive: char, number: Option<usize>) -> Outcome<()> {
        afford(number.unwrap_or(0))?;
        match directive {
            '~' => self.push("~"),
            'n' => self.push(&"\n".repeat(number.unwrap_or(1))),
            'N' => self.push(if self.column == 0 { "" } else { "\n" }),
            't' => {
                let fill = number.map_or(Ok(' '), |code| character(&Term::int(code as i64)))?;
                self.fills.push((self.text.len(), fill));
                Ok(())
            }
            '|' => self.stop_at(number.unwrap_or(self.column)),
            '+' => self.stop_at(self.last_stop + number.unwrap_or(8)),
            'i' => self.next().map(drop),
            '@' => Err(error::unsupported(Term::new("format", [Term::atom("~@")]))),
            _ => self.argument(directive, number).and_then(|text| self.push(&text)),
        }
    }

    fn argument(&mut self, directive: char, number: Option<usize>) -> Outcome<String> {
        if !"wpqkWascdDIrRefg".contains(directive) {
            return Err(error::missing("format_character", Term::atom(directive)));
        }
        let (context, argument) = (self.context, self.next()?);
        let unfit = || Term::new("format_argument_type", [Term::atom(directive), argument.clone()]);
        let integer = || evaluate(argument)?.to_integer().ok_or_else(unfit);
        match directive {
            'w' => context.render(argument, &Style::WRITE),
            'p' | 'q' => context.render(argument, &Style::WRITEQ),
            'k' => context.render_canonical(argument),
            'W' => context.render_with_options(argument, self.next()?),
            'a' => atomic(argument, "atomic").map(|text| text.to_string()).map_err(|_| unfit()),
            's' if matches!(argument, Term::Number(_)) => Err(unfit()),
            's' => text(argument).map(|text| text.to_string()).map_err(|_| unfit()),
            'c' => {
                let character = argument.as_int().and_then(|_| character(argument).ok()).ok_or_else(unfit)?;
                Ok(character.to_string().repeat(number.unwrap_or(1)))
            }
            'd' | 'D' => Ok(format_numbers::scaled(&integer()?, number.unwrap_or(0), directive == 'D')),
            'I' => Ok(format_numbers::grouped(&integer()?.to_string(), number.unwrap_or(3), '_')),
            'r' | 'R' => format_numbers::in_radix(&integer()?, number.unwrap_or(8), directive == 'R'),
            _ => format_numbers::real(&evaluate(argument)?, directive, number.unwrap_or(6)),
        }
    }

    /// Pads the text since the last stop up to this column. The fills nearest the middle take what cannot be shared evenly.
    fn stop_at(&mut self, stop: usize) -> Outcome<()> {
        let padding = stop.saturating_sub(self.column);
        afford(self.text.len() + padding)?;
        let mut fills = std::mem::take(&mut self.fills);
        if fills.is_empty() {
            fills.push((self.text.len(), ' '));
        }
        for (index, (place, fill)) in fills.iter().enumerate().rev() {
            let middle = fills.len() / 2;
            let turn = 2 * index.abs_diff(middle) - usize::from(index > middle);
            let share = padding / fills.len() + usize::from(turn < padding % fills.len());
            self.text.insert_str(*place, &fill.to_string().repeat(share));
        }
        self.column += padding;
        self.last_stop = self.column;
        Ok(())
    }
}
