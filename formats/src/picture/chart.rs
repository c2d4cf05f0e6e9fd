//! The chart of an ensemble: the mean of each observable, in a band that holds most of the runs.

use kurbo::{Point, Rect, Vec2};
use portwright_strategy::simulate::{Axis, Statistics, Summary};

use super::font::{clip, measure};
use super::{Colour, Drawing, Form, Palette, Shape, Stroke, Theme};
use crate::ensemble::brief;

/// The area inside the axes. With its labels it fills the text width of a page.
const FRAME: Rect = Rect::new(0.0, 0.0, 440.0, 270.0);
const TEXT_SIZE: f64 = 12.0;
const TICK: f64 = 4.0;
const GAP: f64 = 4.0;
const LEGEND_ROW: f64 = 20.0;
const SWATCH: f64 = 24.0;
const LONGEST_NAME: usize = 48;
const BAND_OPACITY: f64 = 0.2;

/// Okabe and Ito's colours, less yellow and with grey for black. A second round of them is dashed.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];

/// An axis that starts at 0.
struct Scale {
    end: f64,
    /// The distance between two ticks: 1, 2 or 5 times a power of ten.
    step: f64,
}

impl Scale {
    fn reaching(most: f64, least_step: f64) -> Self {
        let end = if most.is_normal() { most } else { 1.0 };
        let power = 10f64.powf((end / 7.0).log10().floor());
        let step = [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|step| end / step <= 7.0);
        Self { end, step: step.unwrap_or(10.0 * power).max(least_step) }
    }

    fn ending_on_a_tick(self) -> Self {
        Self { end: (self.end / self.step).ceil() * self.step, ..self }
    }

    /// Each tick's share of the axis, and its label.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let values = (0..=10).map(|index| f64::from(index) * self.step);
        values.map(|value| (value / self.end, brief(value, 6))).filter(|(share, _)| *share < 1.0 + 1e-9)
    }
}

impl Drawing {
    /// The most observables that a chart can tell apart.
    pub const MOST_SERIES: usize = 2 * COLOURS.len();

    /// The chart of an ensemble. The bands run from the 5% quantile to the 95% quantile.
    pub fn of_ensemble(summary: &Summary, theme: Theme) -> Self {
        let palette = theme.palette();
        let points = || summary.points().iter().enumerate().filter(|(_, at)| at.is_finite());
        let series_of = |observable| -> Vec<_> {
            let heights = |Statistics { mean, quantiles: [_, low, .., high, _], .. }| [low, mean, high];
            points()
                .filter_map(|(point, at)| Some((*at, heights(summary.statistics(point, observable)?))))
                .collect()
        };
        let series: Vec<_> = (0..summary.names().len()).map(series_of).collect();
        let least_step = if summary.axis() == Axis::Step { 1.0 } else { 0.0 };
        let across = Scale::reaching(points().map(|(_, at)| *at).fold(0.0, f64::max), least_step);
        let highest = series.iter().flatten().flat_map(|(_, heights)| *heights).fold(0.0, f64::max);
        let up = Scale::reaching(highest, 1.0).ending_on_a_tick();

        let (mut shapes, mut lines) = (axes(&across, &up, summary.axis().name(), palette), Vec::new());
        for (index, (name, samples)) in summary.names().iter().zip(&series).enumerate() {
            let colour = Colour::parse(COLOURS[index % COLOURS.len()]).unwrap_or(palette.ink);
            let stroke = Stroke::solid(1.75, palette.visible(colour)).dashed_if(index >= COLOURS.len());
            let fill = Some(colour.faded(BAND_OPACITY));
            let [low, mean, high] = [0, 1, 2].map(|which| {
                samples
                    .iter()
                    .map(|(at, heights)| place(at / across.end, heights[which] / up.end))
                    .collect::<Vec<_>>()
            });
            if !mean.is_empty() {
                let outline = high.into_iter().chain(low.into_iter().rev()).collect();
                shapes.push(Shape::Area(Form::Polygon(outline), fill, None));
                lines.push(Shape::Line(mean, stroke));
            }
            let start = legend_row(index as f64);
            let end = start + Vec2::new(SWATCH, 0.0);
            lines.extend([
                Shape::Area(Form::Rect(Rect::from_points(start, end).inflate(0.0, 6.0), 0.0), fill, None),
                Shape::Line(vec![start, end], stroke),
                label(end + Vec2::new(GAP, 0.0), 1.0, &clip(name, LONGEST_NAME), palette.ink),
            ]);
        }
        shapes.append(&mut lines);
        for (row, note) in notes(summary).iter().enumerate() {
            let start = legend_row(series.len() as f64 + 0.3 + 0.8 * row as f64);
            shapes.push(label(start - Vec2::new(GAP, 0.0), 1.0, note, palette.muted));
        }
        Self::new(shapes, theme)
    }
}

/// The point at these shares of the two axes.
fn place(across: f64, up: f64) -> Point {
    Point::new(FRAME.width() * across, FRAME.height() * (1.0 - up))
}

fn legend_row(row: f64) -> Point {
    Point::new(FRAME.x1 + 20.0, 6.0 + row * LEGEND_ROW)
}

/// Text beside a point: to its right if `side` is 1, and to its left if it is -1.
fn label(at: Point, side: f64, text: &str, colour: Colour) -> Shape {
    let reach = GAP + measure(text, TEXT_SIZE, false).width / 2.0;
    Shape::text(at + Vec2::new(side * reach, 0.0), text, TEXT_SIZE, colour)
}

fn axes(across: &Scale, up: &Scale, name: &str, palette: &Palette) -> Vec<Shape> {
    let (ink, faint) = (Stroke::solid(1.0, palette.ink), Stroke::solid(0.5, palette.border));
    let mut shapes = Vec::new();
    for (share, text) in up.ticks() {
        let (on, off) = (place(0.0, share), place(0.0, share) - Vec2::new(TICK, 0.0));
        shapes.extend([
            Shape::Line(vec![on, place(1.0, share)], faint),
            Shape::Line(vec![on, off], ink),
            label(off, -1.0, &text, palette.ink),
        ]);
    }
    let text_at = |at: Point, down: f64, text: &str| {
        Shape::text(at + Vec2::new(0.0, down), text, TEXT_SIZE, palette.ink)
    };
    for (share, text) in across.ticks() {
        let on = place(share, 0.0);
        shapes.extend([Shape::Line(vec![on, on + Vec2::new(0.0, TICK)], ink), text_at(on, 14.0, &text)]);
    }
    shapes.extend([
        Shape::Line(vec![place(0.0, 1.0), place(0.0, 0.0), place(1.0, 0.0)], ink),
        text_at(place(0.5, 0.0), 32.0, name),
        text_at(place(0.0, 1.0), -18.0, "count"),
    ]);
    shapes
}

/// What the lines and bands stand for. Runs that went wrong leave later points with fewer.
fn notes(summary: &Summary) -> [String; 2] {
    let at = |point| summary.statistics(point, 0).map_or(0, |statistics| statistics.n);
    let runs = match ((0..summary.points().len()).map(at).min().unwrap_or(0), summary.runs()) {
        (1, 1) => "1 run".to_owned(),
        (fewest, all) if fewest == all => format!("{all} runs"),
        (fewest, all) => format!("{fewest} to {all} runs"),
    };
    [format!("Mean of {runs}"), "Bands: 5% to 95%".to_owned()]
}
