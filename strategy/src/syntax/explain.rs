//! Says in the user's words why the grammar failed.

use portwright_rules::syntax::print::continues_name;
use portwright_rules::{Diagnostic, Span, closest_name};

use super::grammar::{DECLARATION_WORDS, FOCUS_WORDS, ITEM_WORDS, Rule, STRATEGY_WORDS};
use super::look_alike::look_alike;
use super::scan::{self, Kind, OpenBrackets, Token};

/// The most characters of the user's text that a message repeats.
const LONGEST_SHOWN: usize = 40;

/// A failure of the grammar.
pub(super) struct Failure<'a> {
    pub text: &'a str,
    /// The offset of the text in the sources.
    pub origin: u32,
    /// Where the grammar began to read.
    pub start: usize,
    /// The furthest that it came.
    pub at: usize,
    /// The rules that it tried there.
    pub expected: Vec<Rule>,
}

/// What leads up to a failure.
#[derive(Default)]
struct Context<'a> {
    open: OpenBrackets<'a>,
    /// The last token that is not blank.
    previous: Option<Token<'a>>,
    /// Whether that token is the first of a line, an item or a declaration.
    previous_leads: bool,
    /// Whether a line has ended since.
    on_new_line: bool,
}

/// The error for an opening without its `closing`.
pub(super) fn never_closed(opening: Span, what: &str, closing: &str) -> Diagnostic {
    Diagnostic::error(opening, format!("this {what} is never closed"))
        .with_help(format!("close it with `{closing}`"))
}

impl<'a> Failure<'a> {
    pub fn explain(&self) -> Diagnostic {
        let context = self.context();
        let found = scan::tokens(self.text, self.at).next();
        found
            .and_then(|found| self.bad_token(found))
            .or_else(|| self.unclosed_bracket(&context, found))
            .or_else(|| self.misspelt_keyword(&context, found?))
            .or_else(|| self.set_for_strategy(&context, found))
            .unwrap_or_else(|| self.unexpected(&context, found))
    }

    /// A set where a strategy belongs is read as the start of a comparison, which then stops short.
    fn set_for_strategy(&self, context: &Context<'_>, found: Option<Token<'_>>) -> Option<Diagnostic> {
        let has_ended =
            context.on_new_line || found.is_none_or(|found| matches!(found.text, ";" | ")" | "|"));
        let last = context.previous?;
        (has_ended && self.expects(Rule::relation) && !self.expects(Rule::strategy_op)).then(|| {
            Diagnostic::error(self.span_of(last), "a set of nodes ends here, but a strategy is needed")
                .with_help("use the set in `setPos`, `setBan` or `isEmpty`, or compare it with another")
        })
    }

    fn context(&self) -> Context<'a> {
        let mut context = Context::default();
        for token in scan::tokens(self.text, self.start).take_while(|token| token.start < self.at) {
            context.on_new_line |= token.kind == Kind::LineEnd;
            if !token.is_blank() {
                context.open.pass(token);
                context.previous_leads = std::mem::take(&mut context.on_new_line)
                    || context.previous.is_none_or(|previous| matches!(previous.text, ";" | "{"));
                context.previous = Some(token);
            }
        }
        context
    }

    fn span(&self, start: usize, length: usize) -> Span {
        let start = self.origin + start as u32;
        Span { start, end: start + length as u32 }
    }

    fn span_of(&self, token: Token<'_>) -> Span {
        self.span(token.start, token.text.len())
    }

    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    /// The error for a token that is wrong wherever it stands.
    fn bad_token(&self, found: Token<'_>) -> Option<Diagnostic> {
        let first = found.text.chars().next()?;
        if found.kind == Kind::Unclosed {
            let what = if first == '"' { "string" } else { "name" };
            let error = never_closed(self.span(found.start, 1), what, "");
            let quote = if first == '"' { "`\"`" } else { "a backtick" };
            return Some(error.with_help(format!("close it with {quote} on the same line")));
        }
        let (name, help) = look_alike(first)?;
        let code = u32::from(first);
        let message = format!("{name} (U+{code:04X}) cannot stand here");
        Some(Diagnostic::error(self.span_of(found), message).with_help(help))
    }

    fn unclosed_bracket(&self, context: &Context<'_>, found: Option<Token<'_>>) -> Option<Diagnostic> {
        let opening = *context.open.0.last()?;
        let closing = if opening.text == "(" { ")" } else { "}" };
        let is_left_open = found.is_none_or(|found| match found.text {
            "=>" => self.expects(Rule::close_paren) || opening.text == "{",
            "}" => self.expects(Rule::close_paren),
            _ => context.on_new_line && scan::starts_declaration(self.text, found.start),
        });
        is_left_open.then(|| never_closed(self.span_of(opening), &format!("`{}`", opening.text), closing))
    }

    /// A misspelt keyword is read as a name, so the grammar fails only at the token after it.
    fn misspelt_keyword(&self, context: &Context<'_>, found: Token<'_>) -> Option<Diagnostic> {
        let word = context.previous.filter(|token| token.kind == Kind::Word && !context.on_new_line)?;
        let error =
            |what| Diagnostic::error(self.span_of(word), format!("{} is not {what}", shown(word.text)));
        let is_among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word.text));
        if found.text == "(" && self.expects(Rule::strategy_op) {
            let error = error("a strategy operator");
            return Some(if is_among(&["else", "then", "do", "max", "orelse"]) {
                error.with_help("it continues the operator before it, with no `;` between them")
            } else {
                let error = error.with_help("rules and named strategies take no arguments");
                error.suggesting(word.text, STRATEGY_WORDS.iter().chain(FOCUS_WORDS).copied())
            });
        }
        let is_operand = matches!(found.kind, Kind::Word | Kind::Quoted | Kind::Number) || found.text == "(";
        let is_bare_operator = self.expects(Rule::strategy_op) && is_among(STRATEGY_WORDS)
            || self.expects(Rule::set_op) && is_among(FOCUS_WORDS);
        if is_bare_operator && is_operand && self.expects(Rule::open_paren) {
            let message = format!("{} needs parentheses around what follows it", shown(word.text));
            return Some(Diagnostic::error(self.span_of(word), message));
        }
        if found.text == "(" && self.expects(Rule::set_op) && !self.expects(Rule::infix) {
            return Some(error("a focusing operator").suggesting(word.text, FOCUS_WORDS.iter().copied()));
        }
        let (what, keywords) = match self.expects(Rule::item_end) {
            true if !ITEM_WORDS.contains(&word.text) => ("a keyword", ITEM_WORDS),
            false if self.expects(Rule::declaration_end) => ("a kind of declaration", DECLARATION_WORDS),
            _ => return None,
        };
        let keyword = closest_name(word.text, keywords.iter().copied())?;
        (context.previous_leads && is_operand)
            .then(|| error(what).with_help(format!("did you mean `{keyword}`?")))
    }

    fn unexpected(&self, context: &Context<'_>, found: Option<Token<'_>>) -> Diagnostic {
        let expected = self.expectations();
        let wanted = match expected.split_last() {
            None => "something else".to_owned(),
            Some((only, [])) => (*only).to_owned(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
        };
        let error = |span, found: &str| Diagnostic::error(span, format!("expected {wanted}, found {found}"));
        let after_previous = self.span(context.previous.map_or(self.at, |token| token.end()), 0);
        let Some(found) = found else { return error(after_previous, "the end of the text") };
        if found.kind == Kind::LineEnd {
            return error(after_previous, "the end of the line");
        }
        if context.on_new_line && scan::starts_declaration(self.text, found.start) {
            return error(after_previous, "the next declaration");
        }
        let mut error = error(self.span_of(found), &shown(found.text));
        error.help = self.advice(context, found).map(str::to_owned);
        if let Some(opening) = context.open.0.last()
            && context.on_new_line
            && (self.expects(Rule::close_paren) || self.expects(Rule::close_brace))
        {
            error = error.with_related(self.span_of(*opening), "this is still open");
        }
        if found.kind != Kind::Word {
            return error;
        }
        let mut keywords: Vec<_> =
            expected.iter().filter_map(|text| text.strip_prefix('`')?.strip_suffix('`')).collect();
        if self.expects(Rule::declaration) || self.expects(Rule::declaration_end) {
            keywords.extend(DECLARATION_WORDS);
        }
        if self.expects(Rule::infix) {
            keywords.extend(["and", "or"]);
        }
        keywords.retain(|keyword| keyword.starts_with(char::is_alphabetic));
        error.suggesting(found.text, keywords)
    }

    /// What could have stood at the failure, without what the grammar only tried on the off chance.
    fn expectations(&self) -> Vec<&'static str> {
        let is_unlikely = |rule: Rule| match rule {
            // Any name in a strategy might have begun a comparison of sets.
            Rule::set_op | Rule::relation if self.expects(Rule::strategy_op) => true,
            Rule::focus | Rule::set => self.expects(Rule::strategy) || self.expects(Rule::step),
            Rule::set_op => self.expects(Rule::infix),
            // Any name in an expression might have begun a call or a port.
            Rule::open_paren => {
                [Rule::infix, Rule::strategy_op, Rule::set_op].iter().any(|op| self.expects(*op))
            }
            Rule::dot => self.expects(Rule::infix),
            Rule::name | Rule::variable => self.expects(Rule::port) && !self.expects(Rule::variable),
            _ => false,
        };
        let mut rules: Vec<_> = self.expected.iter().copied().filter(|rule| !is_unlikely(*rule)).collect();
        rules.sort_by_key(|rule| matches!(rule, Rule::close_paren | Rule::close_brace | Rule::EOI));
        let mut expectations = Vec::new();
        for expectation in rules.into_iter().flat_map(Rule::expectation) {
            if !expectations.contains(expectation) {
                expectations.push(*expectation);
            }
        }
        expectations
    }

    /// Advice for the slips that people often make.
    fn advice(&self, context: &Context<'_>, found: Token<'_>) -> Option<&'static str> {
        let starts_name = matches!(found.kind, Kind::Word | Kind::Quoted);
        let before = &self.text[..found.start];
        Some(match found.text {
            "=" if self.expects(Rule::infix) => "write `==` to compare values",
            "=" if self.expects(Rule::colon) => "write `:` after the name",
            "==" if self.expects(Rule::relation) => "write `=` to compare sets of nodes",
            "&" if self.expects(Rule::infix) => "write `and` or `&&`",
            "|" if self.expects(Rule::infix) => "write `or` or `||`",
            "'" => "strings are written in double quotes",
            "#" | "%" if !self.expects(Rule::infix) => "comments start with `//`",
            "-" | "<-" | "<" | ">" if self.expects(Rule::link) => "an edge is `x.p -- y.q` or `x.p -> y.q`",
            "-" if before.ends_with(continues_name) && !self.expects(Rule::infix) => {
                "a name with `-` in it needs backticks"
            }
            "--" | "->" if self.expects(Rule::colon) && self.expects(Rule::item_end) => {
                "an edge joins ports, as in `x.p -- y.q`"
            }
            "->" if self.expects(Rule::item) || self.expects(Rule::item_end) => {
                "the two sides of a rule are separated by `=>`"
            }
            "=>" if self.expects(Rule::item) => "only a rule has two sides",
            "{" if self.expects(Rule::item) => "attributes start on the line of their node, port or edge",
            "," if self.expects(Rule::item_end) => "items are separated by `;` or a line end",
            ";" if self.expects(Rule::comma) && self.expects(Rule::close_brace) => {
                "attributes are separated by `,`"
            }
            "-" if self.expects(Rule::set_op) && !self.expects(Rule::relation) => {
                "the difference of two sets is `\\`"
            }
            _ if self.expected == [Rule::close_paren]
                && context.previous.is_some_and(|last| last.text == ",") =>
            {
                "write `Property(test, F)`, or `property(F, node, test)` with `node`, `port` or `edge`"
            }
            _ if self.expects(Rule::item)
                && before.trim_end_matches(' ').ends_with("=>")
                && found.kind == Kind::Number =>
            {
                "`=>` ends the left side of a rule; the comparison is `>=`"
            }
            _ if found.kind == Kind::Number && (self.expects(Rule::name) || self.expects(Rule::item)) => {
                "a name that starts with a digit needs backticks"
            }
            _ if self.expects(Rule::declaration) => {
                "a declaration starts with `node`, `graph`, `rule`, `focus`, `strategy` or `import`"
            }
            _ if starts_name && self.expects(Rule::strategy_op) => {
                "the steps of a strategy are separated by `;`"
            }
            _ => return None,
        })
    }
}

/// The user's text as a message shows it.
fn shown(text: &str) -> String {
    let mut characters =
        text.chars().map(|character| if character.is_control() { '\u{fffd}' } else { character });
    let mut start: String = characters.by_ref().take(LONGEST_SHOWN).collect();
    if characters.next().is_some() {
        start.push_str("...");
    }
    if start.starts_with('`') { start } else { format!("`{start}`") }
}
