//! `portwright check`.

use std::io::{self, Write};

use portwright_logic::Engine;
use portwright_rules::syntax::quoted;
use serde_json::json;

use super::args::CheckArgs;
use super::terminal::{self, counted, size};
use super::{input, solve};
use crate::{Error, Model, Status};

pub(super) fn check(args: &CheckArgs) -> Result<Status, Error> {
    let is_logic = Engine::of_path(&args.file).is_some();
    let model = if is_logic { solve::model_of(&args.file)? } else { input::open(&args.file, &args.reading)? };
    if args.json {
        let graphs = model.compiled.graphs.iter();
        let graphs = graphs.map(
            |(name, graph)| json!({"name": name, "nodes": graph.node_count(), "edges": graph.edge_count()}),
        );
        // A PORGY project is described as it is, though its names may repeat and the model's may not.
        let (rules, strategies): (Vec<_>, Vec<_>) = match &model.document.porgy {
            Some(import) => (import.rule_names().collect(), import.strategy_names().collect()),
            None => (model.rule_names().collect(), model.strategy_names().collect()),
        };
        terminal::print_json(&json!({
            "rules": rules,
            "strategies": strategies,
            "graphs": graphs.collect::<Vec<_>>(),
            "recorded_steps": model.document.recorded_steps,
        }))?;
    } else if is_logic {
        // Most of the rules are the engine's, and their names would say nothing of the file.
        let rules = counted(model.rule_names().count(), "rule");
        terminal::print(|out| {
            writeln!(out, "{} is valid\n  its graph program has {rules}", args.file.display())
        })?;
    } else {
        terminal::print(|out| describe(out, &model))?;
    }
    Ok(Status::Success)
}

fn describe(out: &mut dyn Write, model: &Model) -> io::Result<()> {
    writeln!(out, "{} is valid", input::files_of(&model.document).next().unwrap_or("the model"))?;
    let graphs =
        model.compiled.graphs.iter().map(|(name, graph)| format!("{} ({})", quoted(name), size(graph)));
    let lists: [(_, Vec<String>); 3] = [
        ("rule", model.rule_names().map(|name| quoted(name).into()).collect()),
        ("strategy", model.strategy_names().map(|name| quoted(name).into()).collect()),
        ("graph", graphs.collect()),
    ];
    for (noun, names) in lists {
        writeln!(
            out,
            "  {}{}{}",
            counted(names.len(), noun),
            if names.is_empty() { "" } else { ": " },
            names.join(", ")
        )?;
    }
    match model.document.recorded_steps {
        0 => Ok(()),
        steps => writeln!(out, "  {}", counted(steps, "recorded step")),
    }
}
