//! Long work that shows how far it has got, and can be cancelled.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use egui::{ProgressBar, Ui};
use portwright_rules::Interrupt;

use crate::task::Task;
use crate::theme::Palette;
use crate::widgets::{primary_button, sentence};

/// What the work and the window share.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    pub interrupt: Interrupt,
    done: Arc<AtomicUsize>,
}

impl Watch {
    pub fn report(&self, done: usize) {
        self.done.store(done, Ordering::Relaxed);
    }
}

#[derive(Debug)]
pub struct Job<T> {
    task: Option<Task<Result<T, String>>>,
    watch: Watch,
    /// What the count of things done can reach.
    most: usize,
    error: Option<String>,
}

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self { task: None, watch: Watch::default(), most: 0, error: None }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.watch.interrupt.raise();
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(
        &mut self,
        ctx: &egui::Context,
        most: usize,
        work: impl FnOnce(&Watch) -> Result<T, String> + Send + 'static,
    ) {
        let watch = Watch::default();
        *self = Self {
            watch: watch.clone(),
            task: Some(Task::spawn(ctx, move || work(&watch))),
            most,
            error: None,
        };
        ctx.request_repaint();
    }

    /// The result, once.
    pub fn take(&mut self) -> Option<T> {
        let result = Task::take(&mut self.task)?.map_err(|lost| sentence(&lost.to_string())).flatten();
        result.map_err(|error| self.error = Some(error)).ok()
    }

    /// The button that starts it, or else its progress in `units`. The result is whether to start.
    pub fn controls(&self, ui: &mut Ui, verb: &str, units: &str) -> bool {
        let size = egui::vec2(ui.available_width(), 26.0);
        ui.add_space(6.0);
        if self.task.is_none() {
            let is_clicked = ui.add_sized(size, primary_button(ui, verb)).clicked();
            self.error.iter().for_each(|error| _ = ui.colored_label(Palette::of(ui).bad, error));
            return is_clicked;
        }
        if ui.add_sized(size, egui::Button::new("Cancel")).clicked() {
            self.watch.interrupt.raise();
        }
        let done = self.watch.done.load(Ordering::Relaxed);
        ui.add(
            ProgressBar::new(done as f32 / self.most as f32).desired_height(6.0).fill(Palette::of(ui).accent),
        );
        ui.weak(format!("{done} of {} {units}", self.most));
        ui.ctx().request_repaint_after(Duration::from_millis(100));
        false
    }
}
