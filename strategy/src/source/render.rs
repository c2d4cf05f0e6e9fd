//! Shows diagnostics with the lines that they point at.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use portwright_rules::{Diagnostic, Severity, Span};

use super::Sources;

/// The most bytes of a line that are shown before a span's start.
const SHOWN_BEFORE: usize = 80;
/// The most bytes of a line that are shown in all.
const SHOWN: usize = 130;
const ELLIPSIS: &str = "...";

impl Sources {
    /// The diagnostics as a compiler prints them. Each ends in a line end, with a blank line between two.
    pub fn render(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        // Lines are clipped here, where a line of many megabytes costs nothing.
        let renderer = renderer.term_width(SHOWN * 8);
        let rendered = diagnostics.iter().map(|diagnostic| renderer.render(&self.report(diagnostic)) + "\n");
        rendered.collect::<Vec<_>>().join("\n")
    }

    fn report<'a>(&self, diagnostic: &Diagnostic) -> Vec<Group<'a>> {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut groups = self.section(level, &diagnostic.message, diagnostic.span);
        if let Some(help) = &diagnostic.help {
            let last = groups.pop().map(|last| last.element(Level::HELP.message(printable(help))));
            groups.extend(last);
        }
        if let Some((span, label)) = &diagnostic.related {
            groups.extend(self.section(Level::NOTE, label, *span));
        }
        groups
    }

    /// A title, the place that it is about, and the first line of that place.
    fn section<'a>(&self, level: Level<'a>, title: &str, span: Span) -> Vec<Group<'a>> {
        let title = level.clone().primary_title(printable(title));
        let (Some(place), Some((file, marked))) = (self.locate(span), self.find(span)) else {
            return vec![Group::with_title(title)];
        };
        let (_, line) = file.line_at(marked.start);
        let text = file.text[line.clone()].trim_end_matches('\r');
        let local = |offset: usize| (offset - line.start).min(text.len());
        let (start, end) = (local(marked.start), local(marked.end));

        let hidden = if text.len() <= SHOWN { 0 } else { start.saturating_sub(SHOWN_BEFORE) };
        let from = text.ceil_char_boundary(hidden);
        let to = text.floor_char_boundary(from + SHOWN);
        let before = if from > 0 { ELLIPSIS } else { "" };
        let after = if to < text.len() { ELLIPSIS } else { "" };
        let shown = |offset: usize| offset.min(to) - from + before.len();

        // The renderer makes ASCII control characters visible. The stand-in for the others is as long.
        let excerpt = text[from..to].replace(|character| ('\u{80}'..='\u{9f}').contains(&character), "¤");
        let snippet = Snippet::source(format!("{before}{excerpt}{after}"))
            .line_start(place.line)
            .annotation(AnnotationKind::Primary.span(shown(start)..shown(end)));
        if from == 0 {
            return vec![title.element(snippet.path(printable(&place.file)))];
        }
        // A snippet with a path would count the column from where the line was clipped.
        let origin = Origin::path(printable(&place.file)).line(place.line).char_column(place.column);
        vec![title.element(origin), Group::with_level(level).element(snippet)]
    }
}

/// Text that cannot steer a terminal.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}
