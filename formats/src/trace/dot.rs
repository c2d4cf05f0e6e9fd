//! A derivation tree for Graphviz to draw. Shapes, line styles and words carry all that colour does.

use std::io::{self, Write};

use portwright_strategy::derivation::Run;

use super::record::{Record, Step};
use super::scalar::Text;
use crate::graph::dot::text;

/// The most nodes that a label names.
const MOST_NAMED: usize = 6;

const HEADER: &str = r#"digraph derivation {
  graph [ranksep=0.3, nodesep=0.4, ordering=out, labelloc=t, fontname="Helvetica", fontsize=12]
  node [shape=ellipse, width=0.4, height=0.3, margin=0.04, fontname="Helvetica", fontsize=11]
  edge [arrowsize=0.7, fontname="Helvetica", fontsize=11]
  0 [label="start"]
"#;
const RESULT: &str = r##"shape=box, peripheries=2, margin=0.08, style=filled, fillcolor="#d8f0d8""##;
const FAILURE: &str = r##"shape=octagon, style=filled, fillcolor="#f8dcdc""##;
const UPDATE: &str = r##", style=dashed, color="#1f5fbf", fontcolor="#1f5fbf""##;

#[derive(Debug)]
pub(super) struct Drawing {
    /// The text of each operator.
    operators: Vec<String>,
    title: String,
    failures: u64,
}

impl Drawing {
    pub fn begin(out: &mut impl Write, run: Option<&Run>) -> io::Result<Self> {
        out.write_all(HEADER.as_bytes())?;
        let title = run.map(|run| format!("<b> {} </b><br/>seed {}, ", text(&run.strategy), run.seed));
        Ok(Self { operators: Vec::new(), title: title.unwrap_or_default(), failures: 0 })
    }

    pub fn entry(&mut self, out: &mut impl Write, record: &Record) -> io::Result<()> {
        match record {
            Record::Operator(operator) => {
                self.operators.push(operator.text.clone());
                Ok(())
            }
            Record::Rewrite(step) => {
                let matched = step.nodes.0.iter().map(|(_, node)| ("", node));
                edge(out, step, step.rule.as_deref().unwrap_or_default(), matched, "")
            }
            Record::SetPos(step) => {
                let moved = moved(&step.changes.entered_position, &step.changes.left_position);
                edge(out, step, self.operator(step.operator).unwrap_or("setPos"), moved, UPDATE)
            }
            Record::SetBan(step) => {
                let moved = moved(&step.changes.entered_ban, &step.changes.left_ban);
                edge(out, step, self.operator(step.operator).unwrap_or("setBan"), moved, UPDATE)
            }
            Record::Failure { state, operator } => {
                self.failures += 1;
                let (number, failed) = (self.failures, text(self.operator(*operator).unwrap_or_default()));
                writeln!(out, "  f{number} [label=\"fail\", {FAILURE}]")?;
                writeln!(out, "  {state} -> f{number} [label=< {failed} >, arrowhead=tee]")
            }
            Record::Success { state } => writeln!(out, "  {state} [label=\"{state}: result\", {RESULT}]"),
            Record::Merge { state, earlier } => {
                writeln!(out, "  {state} -> {earlier} [xlabel=\"same as\", style=dotted, constraint=false]")
            }
        }
    }

    pub fn finish(self, out: &mut impl Write, status: &str, reason: Option<String>) -> io::Result<()> {
        let reason = reason.map(|reason| format!("<br/>{}", text(reason))).unwrap_or_default();
        writeln!(out, "  label=<{}status {status}{reason}>\n}}", self.title)
    }

    fn operator(&self, number: Option<usize>) -> Option<&str> {
        number.map(|number| self.operators[number].as_str())
    }
}

fn moved<'a>(entered: &'a [Text], left: &'a [Text]) -> impl Iterator<Item = (&'static str, &'a Text<'a>)> {
    entered.iter().map(|node| ("+", node)).chain(left.iter().map(|node| ("&minus;", node)))
}

/// Draws a step, with the nodes that it is about, each after its sign, under its name.
fn edge<'a>(
    out: &mut impl Write,
    step: &Step,
    name: &str,
    mut nodes: impl Iterator<Item = (&'static str, &'a Text<'a>)>,
    style: &str,
) -> io::Result<()> {
    const SMALL: &str = r#"<br/><font point-size="9"> "#;
    write!(out, "  {} -> {} [label=< {} {SMALL}", step.parent, step.state, text(name))?;
    for (place, (sign, node)) in nodes.by_ref().take(MOST_NAMED).enumerate() {
        write!(out, "{}{sign}{}", if place > 0 { ", " } else { "" }, text(node))?;
    }
    write!(out, "{} </font>", if nodes.next().is_some() { ", ..." } else { "" })?;
    if step.in_condition {
        writeln!(out, "{SMALL}<i>in a condition</i></font>>{style}, arrowhead=empty]")?;
        writeln!(out, "  {} [style=dashed]", step.state)
    } else {
        writeln!(out, ">{style}]")
    }
}
