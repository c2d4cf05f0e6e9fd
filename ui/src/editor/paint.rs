//! Draws the lines in view, with their numbers, the selection and what is wrong with them.

use std::ops::Range;

use egui::{Align2, Color32, Painter, Rect, Response, Stroke, Ui, pos2, vec2};
use portwright_rules::Diagnostic;

use super::{Editor, Grid, cell_of, cells, offset_at, squiggle};
use crate::model::{Analysis, Buffer};
use crate::theme::Palette;
use crate::widgets::{diagnostic_text, severity_colour};

impl Grid {
    /// The part in view of the cells that a range covers on a line, if it is on that line.
    fn stretch(&self, buffer: &Buffer, line: usize, range: &Range<usize>) -> Option<Rect> {
        let extent = buffer.line(line);
        if range.start > extent.end || range.end.max(range.start + 1) <= extent.start {
            return None;
        }
        let cell = |offset: usize| {
            cell_of(buffer, buffer.text().floor_char_boundary(offset.clamp(extent.start, extent.end)))
        };
        let (first, last) = (cell(range.start), cell(range.end) + usize::from(range.end > extent.end));
        let rect = Rect::from_min_max(self.corner(line, first), self.corner(line + 1, last.max(first + 1)));
        Some(
            rect.with_min_x(rect.left().max(self.view.left()))
                .with_max_x(rect.right().min(self.view.right())),
        )
    }

    /// Writes text from a cell on. Characters that the font may make wider keep to their cells.
    fn write(&self, painter: &Painter, line: usize, mut cell: usize, text: &str, colour: Color32) {
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let plain = rest.find(|letter| !matches!(letter, ' '..='~')).unwrap_or(rest.len());
            let (run, after) = rest.split_at(plain.clamp(first.len_utf8(), 16));
            if !run.trim().is_empty() {
                let at = self.corner(line, cell) + vec2(0.0, self.cell.y / 2.0);
                painter.text(at, Align2::LEFT_CENTER, run, self.font.clone(), colour);
            }
            (cell, rest) = (cell + cells(run), after);
        }
    }
}

impl Editor {
    pub(super) fn paint(
        &mut self,
        ui: &Ui,
        response: &Response,
        grid: &Grid,
        buffer: &Buffer,
        analysis: Option<&Analysis>,
    ) {
        let (palette, painter, text) = (Palette::of(ui), ui.painter(), buffer.text());
        let lines = grid.line_at(buffer, grid.view.top())..=grid.line_at(buffer, grid.view.bottom());
        let placed = analysis.iter().flat_map(|analysis| {
            analysis.diagnostics.iter().filter_map(|found| Some((analysis.range(found.span)?, found)))
        });
        let problems: Vec<(Range<usize>, &Diagnostic)> = placed.collect();
        let (selection, cursor_line) = (self.selection(), buffer.line_of(self.cursor));
        let tokens = self.tokens.of(
            self.syntax,
            buffer,
            buffer.line(*lines.start()).start..buffer.line(*lines.end()).end,
        );
        let [first_cell, last_cell] =
            [grid.view.left(), grid.view.right()].map(|x| ((x - grid.origin.x) / grid.cell.x) as usize);
        let mut pointed = Vec::new();
        for line in lines {
            let row = Rect::from_x_y_ranges(
                grid.view.x_range(),
                grid.corner(line, 0).y..=grid.corner(line + 1, 0).y,
            );
            if selection.is_empty() && line == cursor_line {
                painter.rect_filled(row, 0.0, palette.tint.gamma_multiply(0.35));
            } else if let (false, Some(rect)) = (selection.is_empty(), grid.stretch(buffer, line, &selection))
            {
                painter.rect_filled(rect, 0.0, palette.tint);
            }

            let shown = offset_at(buffer, line, first_cell)..offset_at(buffer, line, last_cell + 1);
            let mut cell = cell_of(buffer, shown.start);
            let from = tokens.partition_point(|(token, _)| token.end <= shown.start);
            for (token, class) in tokens[from..].iter().take_while(|(token, _)| token.start < shown.end) {
                let part = &text[token.start.max(shown.start)..token.end.min(shown.end)];
                grid.write(painter, line, cell, part, class.colour(palette));
                cell += cells(part);
            }
            let width = cells(&text[buffer.line(line)]);
            self.widest = self.widest.max(width);

            let mut first_problem = None;
            for (range, found) in &problems {
                let Some(rect) = grid.stretch(buffer, line, range) else { continue };
                painter.line(squiggle(rect), Stroke::new(1.0, severity_colour(ui, found)));
                first_problem = first_problem.or((buffer.line_of(range.start) == line).then_some(*found));
                pointed.extend(response.hover_pos().filter(|at| rect.contains(*at)).map(|_| *found));
            }
            let mut ink = if line == cursor_line { palette.text } else { palette.faint.gamma_multiply(0.7) };
            if let Some(found) = first_problem {
                ink = severity_colour(ui, found);
                let at = pos2(grid.corner(line, width + 3).x, row.center().y);
                painter.text(at, Align2::LEFT_CENTER, &found.message, egui::FontId::proportional(12.5), ink);
            }
            let gutter = row.intersect(grid.gutter);
            painter.rect_filled(gutter, 0.0, palette.surface);
            let at = pos2(gutter.right() - grid.cell.x, row.center().y);
            painter.text(at, Align2::RIGHT_CENTER, line + 1, grid.font.clone(), ink);
            if first_problem.is_some() {
                painter.circle_filled(pos2(gutter.left() + 6.0, at.y), 3.0, ink);
            }
        }
        let caret = grid.caret(buffer, self.cursor);
        if response.has_focus() && caret.left() > grid.gutter.right() {
            painter.vline(caret.left(), caret.y_range(), ui.visuals().text_cursor.stroke);
        }
        if !pointed.is_empty() {
            response.clone().on_hover_ui_at_pointer(|ui| {
                pointed.into_iter().for_each(|found| drop(ui.label(diagnostic_text(found))));
            });
        }
    }
}
