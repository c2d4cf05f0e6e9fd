//! Writing a project as `.pw` source.

mod graph;
mod layout;
mod outline;
mod ports;
mod rule;
mod terms;

use portwright_rules::syntax::print::{joined, quoted};
use portwright_strategy::Program;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::{StrategyKind, parse_model};

use super::census::EDGES;
use super::positions::{centres, set_side_by_side};
use super::project::{Project, Strategy};
use super::rule::Rule;
use super::schema::Schema;
use super::strategy::Meaning;
use crate::Positions;

/// The most lines of PORGY's own text that a comment quotes.
const MOST_QUOTED: usize = 200;

#[derive(Debug, Default)]
pub struct Translation {
    pub source: String,
    pub positions: Positions,
    pub warnings: Vec<String>,
}

/// A rule, strategy or focus.
struct Part {
    /// What a warning calls it.
    title: String,
    /// What could not be carried over, each as a sentence that follows the title.
    warnings: Vec<String>,
    /// The rest of its comment.
    remarks: Vec<String>,
    body: String,
    /// A valid body that does nothing, until it is used.
    stand_in: Option<String>,
}

impl Part {
    fn text(&self) -> String {
        let warnings = self.warnings.iter().map(|warning| format!("Warning: it {warning}."));
        comment(warnings.chain(self.remarks.iter().cloned())) + &self.body + "\n\n"
    }
}

pub fn translate(project: &Project, schema: &Schema) -> Result<Translation, String> {
    let mut translation = Translation::default();
    let types = graph::node_types(project, schema)?;
    let mut parts: Vec<_> = project
        .rules
        .iter()
        .map(|rule| rule_part(rule, project, schema, &mut translation.positions))
        .collect();
    parts.extend(project.strategies.iter().map(strategy_part));
    replace_invalid(&types, &mut parts);

    translation.source = types;
    for (name, subgraph) in &project.graphs {
        graph::write(name, *subgraph, project, schema, &mut translation)?;
    }
    for part in parts {
        translation.source += &part.text();
        translation.warnings.extend(part.warnings.iter().map(|warning| format!("{} {warning}", part.title)));
    }
    translation.source += &main_strategy(project).unwrap_or_default();
    translation.source.truncate(translation.source.trim_end().len());
    translation.source.push('\n');
    let scripts = project.scripts.iter().map(|name| format!("the Python script `{name}` is left out"));
    translation.warnings.extend(scripts);
    Ok(translation)
}

fn rule_part(rule: &Rule, project: &Project, schema: &Schema, positions: &mut Positions) -> Part {
    let (original, outline) = (project.name(rule.subgraph), outline::Outline::new(rule, project, schema));
    let [mut left, mut right] = [&rule.left, &rule.right].map(|side| {
        let nodes = side.nodes.iter().map(|node| (node.id, outline.names[&node.id].clone()));
        centres(&project.tulip, rule.subgraph, nodes)
    });
    set_side_by_side([&mut left, &mut right]);
    positions.left_sides.insert(rule.name.clone(), left);
    positions.right_sides.insert(rule.name.clone(), right);

    let (mut warnings, mut remarks) = (rule.warnings.clone(), renamed(original, &rule.name));
    let varying = |attr: &usize| project.attributes[*attr].is_compared && schema.census.varies(EDGES, *attr);
    if let Some(attr) = project.attributes.ids().find(varying).filter(|_| !rule.wires.is_empty()) {
        let key = &project.attributes[attr].key;
        warnings
            .push(format!("has a wire, whose edge gets the `{key}` of the edges it joins, not the default"));
    }
    for (key, noun) in [("Rule Condition", "condition"), ("Rule Algorithm", "formulas")] {
        let text = project.tulip[rule.subgraph].attribute(key);
        if !warnings.is_empty() && !text.trim().is_empty() {
            remarks.extend(quotation(&format!("Its {noun} in PORGY:"), text));
        }
    }
    Part {
        title: format!("the rule `{original}`"),
        warnings,
        remarks,
        body: rule::write(&outline),
        stand_in: Some(format!("rule {} {{\n  where false\n=>\n}}", quoted(&rule.name))),
    }
}

fn strategy_part(strategy: &Strategy) -> Part {
    let Strategy { original_name, name, text, translated } = strategy;
    let [strategy, focus] = ["strategy", "focus"].map(|keyword| format!("{keyword} {} =", quoted(name)));
    let (body, stand_in) = match &translated.meaning {
        Meaning::Strategy(body) => {
            (strategy.clone() + &layout::body(body, strategy.len()), strategy + " Fail")
        }
        Meaning::Set(set) => (format!("{focus} {}", set.value), focus + " Empty"),
        Meaning::Unreadable => (format!("{strategy} Fail"), strategy + " Fail"),
    };
    let mut remarks = renamed(original_name, name);
    // The original is all that is left of what failed, and its comments would be lost otherwise.
    if !text.trim().is_empty()
        && (!translated.warnings.is_empty() || text.contains("//") || text.contains("/*"))
    {
        remarks.extend(quotation("In PORGY:", text));
    }
    let (title, warnings) = (format!("the strategy `{original_name}`"), translated.warnings.clone());
    Part { title, warnings, remarks, body, stand_in: Some(stand_in) }
}

/// A project with one strategy runs without naming it.
fn main_strategy(project: &Project) -> Option<String> {
    let mut working =
        project.strategies.iter().filter(|it| matches!(it.translated.meaning, Meaning::Strategy(_)));
    let only = working.next().filter(|_| working.next().is_none() && !project.callables.is_taken("main"))?;
    Some(format!("strategy main = {}", StrategyKind::Named(only.name.clone())))
}

/// Replaces each part that our language refuses, such as one past a limit, so that the rest opens.
fn replace_invalid(types: &str, parts: &mut [Part]) {
    loop {
        let (mut text, mut starts) = (types.to_owned(), Vec::new());
        for part in &*parts {
            starts.push(text.len());
            text += &part.text();
        }
        let mut sources = Sources::new();
        let file = sources.add("", text);
        let (model, mut report) = parse_model(&sources, file);
        if report.is_empty() {
            Program::compile(&model, &mut report);
        }
        let mut has_changed = false;
        for error in report.iter().filter(|found| found.is_error()) {
            let offset = error.span.start.saturating_sub(sources.file_span(file).start) as usize;
            let Some(index) = starts.partition_point(|start| *start <= offset).checked_sub(1) else {
                continue;
            };
            if let Some(stand_in) = parts[index].stand_in.take() {
                parts[index]
                    .warnings
                    .push(format!("cannot be carried over, so it always fails: {}", error.message));
                (parts[index].body, has_changed) = (stand_in, true);
            }
        }
        if !has_changed {
            return;
        }
    }
}

fn renamed(original: &str, name: &str) -> Vec<String> {
    Vec::from_iter((original != name).then(|| format!("Called `{original}` in PORGY.")))
}

fn quotation(heading: &str, text: &str) -> Vec<String> {
    let lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).take(MOST_QUOTED);
    [heading.to_owned()]
        .into_iter()
        .chain(lines.map(|line| format!("  {}", line.replace('\t', "  "))))
        .collect()
}

/// A doc comment, which no text can break out of.
fn comment(lines: impl IntoIterator<Item = String>) -> String {
    lines
        .into_iter()
        .map(|line| format!("/// {}\n", line.replace(char::is_control, " ").trim_end()))
        .collect()
}

/// Shows ` {key: value, ...}`, or nothing if there are no attributes.
fn braced(attrs: &[(&str, String)]) -> String {
    let pairs = attrs.iter().map(|(key, value)| format!("{}: {value}", quoted(key)));
    if attrs.is_empty() { String::new() } else { format!(" {{{}}}", joined(pairs, ", ")) }
}
