//! Counts of nodes along the selected branch.

use egui::{Sense, TextEdit, TextStyle, Ui};
use egui_plot::{Corner, Legend, VLine};

use super::{name, sentence};
use crate::explore::measure::Measurer;
use crate::explore::session::Session;
use crate::model::Checked;
use crate::plot;
use crate::theme::Palette;

#[derive(Debug)]
pub struct PlotPane {
    pub is_by_type: bool,
    pub focus: String,
    pub measurer: Measurer,
}

impl PlotPane {
    /// It starts with the model's first focus, if that has one.
    pub fn new(model: &Checked) -> Self {
        let named = model.focus_names().next().map(str::to_owned);
        Self {
            is_by_type: named.is_none(),
            focus: named.unwrap_or_else(|| "CrtPos".to_owned()),
            measurer: Measurer::default(),
        }
    }
}

impl Session {
    pub(super) fn plot(&mut self, ui: &mut Ui) {
        let (pane, palette) = (&mut self.panes.plot, Palette::of(ui));
        ui.horizontal(|ui| {
            ui.weak("Nodes");
            ui.selectable_value(&mut pane.is_by_type, true, "by type");
            ui.selectable_value(&mut pane.is_by_type, false, "in a focus");
            if !pane.is_by_type {
                let field = ui.add(
                    TextEdit::singleline(&mut pane.focus)
                        .font(TextStyle::Monospace)
                        .desired_width(f32::INFINITY),
                );
                name(&field, "Focus to plot");
                field.on_hover_text("A focusing expression, such as CrtPos or Property(n > 0, CrtGraph)");
            }
        });
        pane.measurer.work(ui.ctx(), &self.derivation, (!pane.is_by_type).then_some(&pane.focus));
        if let Some(error) = &pane.measurer.error {
            ui.label(sentence(ui, error, palette.bad));
            return;
        }
        let plot = plot::of_counts(ui, "counts", 1.0, 2.5)
            .legend(Legend::default().position(Corner::LeftTop).text_style(TextStyle::Small))
            .sense(Sense::click_and_drag());
        let (curves, depth) = (&pane.measurer.curves, self.derivation.depth());
        let shown = plot.show(ui, |plot| {
            for (place, curve) in curves.iter().enumerate() {
                plot.line(plot::line(palette, place, &curve.name, curve.points.clone()));
            }
            plot.vline(VLine::new("", depth as f64).color(palette.text).width(1.0));
            plot.pointer_coordinate()
        });
        let peaks = curves.iter().map(|curve| {
            format!("{} up to {}", curve.name, curve.points.iter().map(|point| point[1]).fold(0.0, f64::max))
        });
        name(&shown.response, &format!("Plot of {}", peaks.collect::<Vec<_>>().join(", ")));
        if let Some(point) = shown.inner.filter(|_| shown.response.clicked() || shown.response.dragged()) {
            self.look_at_depth(point.x.round() as usize);
        }
    }
}
