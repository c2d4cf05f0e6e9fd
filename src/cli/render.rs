//! `portwright render`.

use std::io;
use std::sync::Arc;

use clap::ValueEnum;
use portwright_formats::picture::{
    Drawing, Figure, Filmstrip, Scene, Theme, TooLarge, TreeLayout, TreeStyle,
};
use portwright_formats::trace::{Trace, TraceReader};
use portwright_formats::{Document, Format};
use portwright_graphs::layout::Algorithm;
use portwright_rules::Interrupt;
use portwright_strategy::derivation::{Outcome, StateId, Tree};
use portwright_strategy::syntax::DeclarationKind;

use super::args::RenderArgs;
use super::convert::{output_format, write_output};
use super::input::{self, STDIN_NAME, is_dash};
use crate::{Error, Status};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum LayoutName {
    /// Whatever suits the shape of each part
    Auto,
    /// Nodes that are near in the graph are near on the page
    Force,
    /// Rows, with arrows pointing down
    Layered,
    /// A tidy tree
    Tree,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum ThemeName {
    Light,
    Dark,
}

pub(super) fn render(args: &RenderArgs) -> Result<Status, Error> {
    let format = output_format(&args.output, args.to.as_deref(), Format::Svg)
        .ok()
        .filter(|format| format.is_picture());
    let format = format
        .ok_or_else(|| Error::writing(&args.output, "a picture is a .svg, .png, .tex or .tikz file"))?;
    let algorithm = match args.layout {
        LayoutName::Auto => Algorithm::Auto,
        LayoutName::Force => Algorithm::Force,
        LayoutName::Layered => Algorithm::Layered,
        LayoutName::Tree => Algorithm::Tree,
    };
    let theme = match args.theme {
        ThemeName::Light => Theme::Light,
        ThemeName::Dark => Theme::Dark,
    };
    let is_of_trace = args.tree || args.filmstrip || args.state.is_some();
    let (document, drawing) =
        if is_of_trace { of_trace(args, algorithm, theme)? } else { of_model(args, algorithm, theme)? };
    let drawing = drawing.map_err(|cause| Error::writing(&args.output, cause))?;
    write_output(&args.output, &document, |out| drawing.write(out, format))
}

type Drawn = (Document, Result<Drawing, TooLarge>);

fn of_model(args: &RenderArgs, algorithm: Algorithm, theme: Theme) -> Result<Drawn, Error> {
    let (model, wanted) = input::open_with_graph(&args.file, args.graph.as_deref(), &args.reading)?;
    let Some(name) = &args.rule else {
        let drawing = Drawing::of_graph(
            &model.compiled.graphs[model.start_graph(wanted.as_deref())?],
            algorithm,
            theme,
        );
        return Ok((model.document, drawing));
    };
    let (mut types, mut wanted) = (Vec::new(), None);
    for declared in &model.document.model.declarations {
        match &declared.kind {
            DeclarationKind::Node(node_type) => types.push(node_type),
            DeclarationKind::Rule(rule) if rule.name.value == *name => wanted = Some(rule),
            _ => {}
        }
    }
    let rule = wanted.ok_or_else(|| Error::unknown("rule", name, model.rule_names()))?;
    let figure = Arc::new(Figure::of_rule(rule, &types));
    let fits = TooLarge::check(figure.node_count() + figure.edge_count());
    Ok((model.document, fits.map(|()| Scene::new(figure, algorithm).drawing(theme, &[]))))
}

fn of_trace(args: &RenderArgs, algorithm: Algorithm, theme: Theme) -> Result<Drawn, Error> {
    let never = Interrupt::default();
    let trace = match is_dash(&args.file) {
        true => TraceReader::new(STDIN_NAME, io::stdin().lock()).and_then(|trace| trace.into_tree(&never)),
        false => TraceReader::open(&args.file).and_then(|trace| trace.into_tree(&never)),
    };
    let Trace { document, program, mut tree, .. } =
        trace.map_err(Error::reading)?.ok_or_else(|| Error::new("reading the trace was interrupted"))?;
    let last = tree.state_count() as u64 - 1;
    let state = match args.state {
        Some(state) if state > last => {
            return Err(Error::new(format!("there is no state {state}; this trace has states 0 to {last}")));
        }
        Some(state) => StateId(state),
        None => first_result(&tree).unwrap_or(StateId(last)),
    };
    let drawing = if args.tree {
        let style = if args.unfold {
            TreeStyle { longest_chain: usize::MAX, ..TreeStyle::default() }
        } else {
            TreeStyle::default()
        };
        let layout = TreeLayout::new(&tree, &program, style, |_| false);
        // A state with its edge takes about as many shapes as four nodes and edges of a large graph.
        TooLarge::check(layout.items().len() * 4).map(|()| layout.drawing(&tree, &program, theme))
    } else if args.filmstrip {
        Filmstrip { end: state, frames: args.frames.into(), algorithm }.drawing(&mut tree, &program, theme)
    } else {
        Drawing::of_graph(tree.graph(state).graph(), algorithm, theme)
    };
    Ok((document, drawing))
}

fn first_result(tree: &Tree) -> Option<StateId> {
    let mut states = (0..tree.state_count() as u64).map(StateId);
    states.find(|state| tree.outcomes(*state).any(|outcome| *outcome == Outcome::Success))
}
