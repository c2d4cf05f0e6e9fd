//! Answers with their justifications, as DOT and as a web page.

use std::fmt::Write;

use super::{Justification, Reason};
use crate::Answer;

const STYLE: &str = include_str!("page.css");

/// What an answer says of the query's variables.
fn heading(number: usize, answer: &Answer) -> String {
    format!("Answer {}: {answer}", number + 1)
}

/// A Graphviz picture with a cluster for each answer.
pub fn dot(answers: &[(Answer, Justification)]) -> String {
    let mut text =
        "digraph justification {\n  rankdir=LR\n  node [shape=box, fontname=Helvetica]\n".to_owned();
    for (number, (answer, justification)) in answers.iter().enumerate() {
        _ = writeln!(text, "  subgraph cluster_{number} {{\n    label={}", quoted(&heading(number, answer)));
        for (index, line) in justification.lines.iter().enumerate() {
            let style = match line.reason {
                Reason::Assumed | Reason::Abduced | Reason::Unfounded => "dashed",
                Reason::Shown => "dotted",
                Reason::Check => "bold",
                _ => "rounded",
            };
            let sentence = line.to_string();
            let label = quoted(sentence.strip_suffix(", because").unwrap_or(&sentence));
            _ = writeln!(text, "    n{number}_{index} [label={label}, style={style}]");
            for child in &line.children {
                _ = writeln!(text, "    n{number}_{index} -> n{number}_{child}");
            }
        }
        text += "  }\n";
    }
    text + "}\n"
}

/// Graphviz reads escapes and entities in a label.
fn quoted(text: &str) -> String {
    let plain = text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", plain.replace(char::is_control, " "))
}

/// A page that needs no other file and no script, with trees that fold.
pub fn html(title: &str, answers: &[(Answer, Justification)]) -> String {
    let title = escaped(title);
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
    );
    if answers.is_empty() {
        page += "<p>No stable model satisfies the query.</p>\n";
    }
    for (number, (answer, justification)) in answers.iter().enumerate() {
        _ = writeln!(
            page,
            "<section>\n<h2>{}</h2>\n<h3>Justification</h3>",
            escaped(&heading(number, answer))
        );
        tree(justification, &mut page);
        page += "<h3>Model</h3>\n<ul>\n";
        answer.model.iter().flatten().for_each(|literal| _ = writeln!(page, "<li>{}</li>", escaped(literal)));
        page += "</ul>\n</section>\n";
    }
    page + "</body>\n</html>\n"
}

fn tree(justification: &Justification, page: &mut String) {
    let mut open = 0;
    for line in &justification.lines {
        *page += &"</details>\n".repeat(open - line.depth);
        let attributes = format!("class=\"{}\" title=\"{}\"", line.reason.name(), escaped(&line.literal));
        let text = escaped(&line.to_string());
        if line.children.is_empty() {
            open = line.depth;
            _ = writeln!(page, "<p {attributes}>{text}</p>");
        } else {
            open = line.depth + 1;
            let state = if line.depth < 4 && line.reason != Reason::Check { " open" } else { "" };
            _ = writeln!(page, "<details{state}><summary {attributes}>{text}</summary>");
        }
    }
    *page += &"</details>\n".repeat(open);
}

fn escaped(text: &str) -> String {
    let plain = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    plain.replace(char::is_control, " ")
}
