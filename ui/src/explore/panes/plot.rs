//! Counts of nodes along the selected branch.

use egui::{Sense, TextEdit, TextStyle, Ui};
use egui_plot::{AxisHints, Corner, GridInput, GridMark, Legend, Line, Plot, VLine};
use portwright_strategy::syntax::DeclarationKind;

use super::{name, sentence};
use crate::explore::measure::Measurer;
use crate::explore::session::Session;
use crate::model::Checked;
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
        let named = model.document.model.declarations.iter().find_map(|declared| match &declared.kind {
            DeclarationKind::Focus(name, _) => Some(model.document.sources.text(name.span).to_owned()),
            _ => None,
        });
        let named = named.filter(|name| !name.is_empty());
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
        let plot = Plot::new("counts")
            .legend(Legend::default().position(Corner::LeftTop).text_style(TextStyle::Small));
        let plot = plot
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_drag(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false);
        let plot =
            plot.include_x(0.0).include_x(1.0).include_y(0.0).include_y(1.0).sense(Sense::click_and_drag());
        let [x, y] = [AxisHints::new_x(), AxisHints::new_y().min_thickness(24.0)].map(|axis| {
            let axis = axis.label_spacing(4.0..=5.0).formatter(|mark, _| mark.value.to_string());
            vec![axis.tick_label_font(TextStyle::Small.resolve(ui.style())).tick_label_color(palette.faint)]
        });
        let plot = plot.custom_x_axes(x).custom_y_axes(y).grid_color(palette.faint.gamma_multiply(0.5));
        let plot = plot
            .x_grid_spacer(|input| whole_marks(&input, 8.0))
            .y_grid_spacer(|input| whole_marks(&input, 2.5));
        let plot = plot.set_margin_fraction(egui::vec2(0.01, 0.08));
        let colours =
            [palette.accent, palette.warning, palette.good, palette.bad, palette.keyword, palette.faint];
        let styles = [
            egui_plot::LineStyle::Solid,
            egui_plot::LineStyle::dashed_dense(),
            egui_plot::LineStyle::dotted_dense(),
        ];
        let (curves, depth) = (&pane.measurer.curves, self.derivation.depth());
        let shown = plot.show(ui, |plot| {
            for (place, curve) in curves.iter().enumerate() {
                let line = Line::new(&curve.name, curve.points.clone())
                    .width(1.8)
                    .color(colours[place % colours.len()]);
                plot.line(line.style(styles[place / colours.len() % styles.len()]));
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

/// Marks at round whole numbers, at least `spacing` times as far apart as the closest that a grid allows.
fn whole_marks(input: &GridInput, spacing: f64) -> Vec<GridMark> {
    let least = (spacing * input.base_step_size).max(1.0);
    let power = 10_f64.powf(least.log10().floor());
    let step_size = [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| *step >= least)
        .unwrap_or(10.0 * power);
    let values = (0..200).map(|place| f64::from(place) * step_size);
    values.take_while(|value| *value <= input.bounds.1).map(|value| GridMark { value, step_size }).collect()
}
