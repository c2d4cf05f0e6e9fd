//! The Ensemble view: a strategy run from many seeds, and the plot of what is counted in them.

use egui::{CentralPanel, DragValue, Frame, RichText, TextEdit, Ui};
use egui_plot::{Corner, FilledArea, HoverPosition, Legend};
use portwright_formats::ensemble::brief;
use portwright_formats::picture::{Drawing, Theme};
use portwright_strategy::simulate::{Axis, Fate};

use super::form::{Start, code_field, form_pane, number};
use super::job::Job;
use super::runs::{Ensemble, Plan};
use crate::explore::{Input, Request};
use crate::plot;
use crate::theme::Palette;
use crate::widgets::{caption, counted, placeholder};

#[derive(Debug, Default)]
pub struct EnsembleView {
    start: Start,
    /// It is first filled in from the model.
    plan: Option<Plan>,
    job: Job<Ensemble>,
    shown: Option<Ensemble>,
}

impl EnsembleView {
    /// The chart that `portwright simulate --plot` draws.
    pub fn picture(&self) -> Option<Drawing> {
        self.shown.as_ref().map(|shown| Drawing::of_ensemble(&shown.summary, Theme::Light))
    }

    pub fn show(&mut self, ui: &mut Ui, input: Input<'_>) -> Vec<Request> {
        self.shown = self.job.take().or(self.shown.take());
        form_pane(ui, |ui| {
            self.form(ui, input);
            self.shown.iter().for_each(|shown| shown.result(ui, input));
        });
        let Some(shown) = &self.shown else {
            let text = "Run the strategy from many seeds, and the means are plotted here.";
            CentralPanel::default().show(ui, |ui| placeholder(ui, text));
            return Vec::new();
        };
        let frame = Frame::new().fill(Palette::of(ui).surface).inner_margin(8);
        let exports = CentralPanel::no_frame().frame(frame).show(ui, |ui| {
            let legend = |ui: &mut Ui| {
                ui.weak("Each line is a mean, in a band that holds the middle 90% of the runs.")
            };
            let export =
                |ui: &mut Ui| ui.button("Export…").on_hover_text("Save the plot as SVG, PNG or TikZ");
            let (_, export) = egui::Sides::new().show(ui, legend, export);
            shown.plot(ui);
            export.clicked()
        });
        let picture = exports.inner.then(|| self.picture()).flatten();
        Vec::from_iter(picture.map(|picture| Request::Export("ensemble".to_owned(), picture)))
    }

    fn form(&mut self, ui: &mut Ui, input: Input<'_>) {
        let plan = self.plan.get_or_insert_with(|| {
            let focuses: Vec<_> = input.model.focus_names().take(Drawing::MOST_SERIES).collect();
            Plan { runs: 100, first_seed: 0, until: 20.0, observables: focuses.join("\n") }
        });
        self.start.show(ui, input, "Strategy", "The name of a strategy, or any expression");
        number(ui, "Runs", "Each has the next seed", DragValue::new(&mut plan.runs).range(1..=1_000_000));
        let seed = DragValue::new(&mut plan.first_seed).speed(0.1);
        number(ui, "First seed", "A seed makes the same run here as in `portwright simulate`", seed);
        let until =
            DragValue::new(&mut plan.until).range(0.0..=1e15).custom_formatter(|value, _| brief(value, 12));
        number(
            ui,
            "Until",
            "The time at which each run stops; for a strategy without rates, the step",
            until,
        );
        ui.separator();
        caption(ui, "Observables");
        let field =
            TextEdit::multiline(&mut plan.observables).desired_rows(3).hint_text("The nodes of each type");
        code_field(ui, field, "What to count").on_hover_text(
            "One to a line: a rule, whose matches are counted, a node type or a focusing expression",
        );
        if self.job.controls(ui, "Simulate", "runs") {
            let (plan, subject) = (plan.clone(), self.start.subject(input));
            self.job.start(ui.ctx(), plan.runs as usize, move |watch| plan.run(subject, watch));
        }
    }
}

impl Ensemble {
    fn result(&self, ui: &mut Ui, input: Input<'_>) {
        let (summary, warning) = (&self.summary, Palette::of(ui).warning);
        self.subject.show(ui, input);
        self.warnings.iter().for_each(|text| _ = ui.colored_label(warning, text));
        let Some(last) = summary.points().len().checked_sub(1) else { return };
        let end = format!("{} {}", summary.axis().name(), brief(summary.points()[last], 10));
        for (fate, tally) in summary.fates() {
            let runs = counted(tally.runs as usize, "run");
            match fate {
                Fate::Finished => ui.label(format!("{runs} finished")),
                Fate::Outlasted => ui.label(format!("{runs} reached {end}")),
                Fate::Failed => ui.colored_label(warning, format!("{runs} failed")),
                Fate::Limited => ui.colored_label(warning, format!("{runs} met a limit")),
                Fate::Faulted => ui.colored_label(warning, format!("{runs} met a fault")),
            };
        }
        if summary.fates().keys().any(|fate| *fate >= Fate::Failed) {
            ui.weak("From then on, the plot leaves such runs out.");
        }
        ui.add_space(4.0);
        egui::Grid::new("last point").min_row_height(0.0).max_col_width(110.0).spacing([14.0, 4.0]).show(
            ui,
            |ui| {
                for heading in [&format!("At {end}"), "Mean", "SD"] {
                    ui.label(RichText::new(heading).weak());
                }
                ui.end_row();
                for (observable, name) in summary.names().iter().enumerate() {
                    let statistics = summary.statistics(last, observable);
                    ui.label(name);
                    for value in [statistics.map(|all| all.mean), statistics.and_then(|all| all.sd)] {
                        ui.label(value.map_or_else(|| "–".to_owned(), |value| format!("{value:.2}")));
                    }
                    ui.end_row();
                }
            },
        );
    }

    fn plot(&self, ui: &mut Ui) {
        let (palette, axis) = (Palette::of(ui), self.summary.axis());
        let describe = |hovered: &HoverPosition<'_>| {
            let HoverPosition::NearDataPoint { plot_name, position, .. } = hovered else { return None };
            Some(format!("{plot_name}: {:.2} at {} {}", position.y, axis.name(), brief(position.x, 10)))
        };
        let plot = plot::of_counts(ui, "ensemble", if axis == Axis::Step { 1.0 } else { 0.0 }, 6.0)
            .legend(Legend::default().position(Corner::RightTop))
            // Beyond the end there is room for the legend.
            .include_x(1.15 * self.summary.points().last().copied().unwrap_or(1.0))
            .x_axis_label(axis.name())
            .label_formatter(describe);
        let shown = plot.show(ui, |plot| {
            for (place, series) in self.series.iter().enumerate().filter(|(_, series)| !series.at.is_empty())
            {
                // With no name and its line's id, a band is hidden with the line and has no entry in the legend.
                let band = FilledArea::new("", &series.at, &series.low, &series.high).id(&series.name);
                plot.add(
                    band.fill_color(plot::colour(palette, place).gamma_multiply(0.16)).allow_hover(false),
                );
                let means = series.at.iter().zip(&series.mean).map(|(at, mean)| [*at, *mean]);
                plot.line(plot::line(palette, place, &series.name, means.collect()).id(&series.name));
            }
        });
        shown.response.accessible_name(format!("Plot of {}", self.summary.names().join(", ")));
    }
}
