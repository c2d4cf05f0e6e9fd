//! The look of plots.

use egui::{Color32, TextStyle, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, Line, LineStyle, Plot};
use portwright_formats::ensemble::brief;

use crate::theme::Palette;

const COLOURS: usize = 6;

/// A plot that starts at 0 and always shows all of its lines. Marks along it are at least `least_step`
/// apart, and `spacing` says how sparse those up it are.
pub fn of_counts<'a>(ui: &Ui, name: &str, least_step: f64, spacing: f64) -> Plot<'a> {
    let palette = Palette::of(ui);
    let [x, y] = [AxisHints::new_x(), AxisHints::new_y().min_thickness(24.0)].map(|axis| {
        let axis = axis.label_spacing(4.0..=5.0).formatter(|mark, _| brief(mark.value, 10));
        vec![axis.tick_label_font(TextStyle::Small.resolve(ui.style())).tick_label_color(palette.faint)]
    });
    Plot::new(name)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .include_x(0.0)
        .include_x(least_step)
        .include_y(0.0)
        .include_y(1.0)
        .custom_x_axes(x)
        .custom_y_axes(y)
        .grid_color(palette.faint.gamma_multiply(0.5))
        .x_grid_spacer(move |input| round_marks(&input, 8.0, least_step))
        .y_grid_spacer(move |input| round_marks(&input, spacing, 1.0))
        .set_margin_fraction(egui::vec2(0.01, 0.08))
}

/// The colour of the line at this place in a plot.
pub fn colour(palette: &Palette, place: usize) -> Color32 {
    let colours: [_; COLOURS] =
        [palette.accent, palette.warning, palette.good, palette.bad, palette.keyword, palette.faint];
    colours[place % COLOURS]
}

/// The line at this place in a plot. Once the colours are used up, lines are dashed and then dotted.
pub fn line<'a>(palette: &Palette, place: usize, name: &str, points: Vec<[f64; 2]>) -> Line<'a> {
    let styles = [LineStyle::Solid, LineStyle::dashed_dense(), LineStyle::dotted_dense()];
    Line::new(name, points)
        .width(1.8)
        .color(colour(palette, place))
        .style(styles[place / COLOURS % styles.len()])
}

/// Marks at round numbers, at least `spacing` times as far apart as the closest that a grid allows.
fn round_marks(input: &GridInput, spacing: f64, least_step: f64) -> Vec<GridMark> {
    let least = (spacing * input.base_step_size).max(least_step);
    let power = 10_f64.powf(least.log10().floor());
    let step_size = [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| *step >= least)
        .unwrap_or(10.0 * power);
    let values = (0..200).map(|place| f64::from(place) * step_size);
    values.take_while(|value| *value <= input.bounds.1).map(|value| GridMark { value, step_size }).collect()
}
