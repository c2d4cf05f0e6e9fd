//! Keeps the analysis up with the text, and makes drawn edits, both off the thread that draws.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use portwright_rules::Diagnostic;

use super::{Analysis, Buffer, Checked};
use crate::edit::{Patch, Refusal};
use crate::task::Task;

/// How long a frame waits for work that it has just started.
const PATIENCE: Duration = Duration::from_millis(12);

type Edit = Box<dyn FnOnce(&mut Patch<'_>) -> Result<(), Refusal> + Send>;

pub struct OpenModel {
    pub buffer: Buffer,
    /// What messages call the text. Imports are found beside it.
    name: String,
    latest: Option<Arc<Analysis>>,
    parsed: Option<Arc<Analysis>>,
    valid: Option<Arc<Checked>>,
    /// The state of the buffer that `latest` is about, if it still counts.
    analysed: Option<u64>,
    task: Option<Task<Result<Analysis, Refusal>>>,
    /// The state of the buffer that the task started from, and whether it is making an edit.
    started: (u64, bool),
    edits: VecDeque<Edit>,
}

impl OpenModel {
    pub fn new(name: String, text: String) -> Self {
        Self {
            buffer: Buffer::new(text),
            name,
            latest: None,
            parsed: None,
            valid: None,
            analysed: None,
            task: None,
            started: (0, false),
            edits: VecDeque::new(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The latest analysis, which may be behind the text.
    pub fn latest(&self) -> Option<&Arc<Analysis>> {
        self.latest.as_ref()
    }

    /// The analysis of the text as it now is, if that is ready.
    pub fn current(&self) -> Option<&Arc<Analysis>> {
        self.latest().filter(|_| self.analysed == Some(self.buffer.state()))
    }

    /// The latest analysis that had no syntax error or, if there has been none, the latest.
    pub fn parsed(&self) -> Option<&Arc<Analysis>> {
        self.parsed.as_ref().or(self.latest())
    }

    /// The latest version that had no error at all.
    pub fn valid(&self) -> Option<&Arc<Checked>> {
        self.valid.as_ref()
    }

    /// Whether every edit has been made and checked.
    pub fn is_settled(&self) -> bool {
        self.task.is_none() && !self.has_work_to_start()
    }

    /// Whether [`OpenModel::advance`] would start something.
    pub fn has_work_to_start(&self) -> bool {
        self.task.is_none() && (!self.edits.is_empty() || self.analysed != Some(self.buffer.state()))
    }

    /// Checks the text again, since its imports or the place of its file have changed.
    pub fn recheck(&mut self, name: Option<String>) {
        self.name = name.unwrap_or_else(|| self.name.clone());
        self.analysed = None;
        self.task.take_if(|_| !self.started.1);
    }

    /// Makes a drawn edit, after those already asked for.
    pub fn edit(&mut self, edit: impl FnOnce(&mut Patch<'_>) -> Result<(), Refusal> + Send + 'static) {
        self.edits.push_back(Box::new(edit));
    }

    /// Starts and collects work. When a drawn edit ends, it gives the text that is new, or why there is none.
    pub fn advance(&mut self, ctx: &egui::Context) -> Option<Result<Range<usize>, Refusal>> {
        let patience = if self.task.is_none() && self.start(ctx) { PATIENCE } else { Duration::ZERO };
        let result = Task::take_within(&mut self.task, patience)?;
        ctx.request_repaint();
        let (state, is_edit) = self.started;
        let analysis = match result.map_err(|lost| Refusal(lost.to_string())).flatten() {
            Ok(analysis) => Arc::new(analysis),
            Err(refusal) => {
                // Trying the same text again would only fail again.
                self.analysed = Some(state);
                self.latest.take_if(|_| !is_edit);
                return Some(Err(refusal));
            }
        };
        if is_edit && state != self.buffer.state() {
            return Some(Err(Refusal("the text changed while the drawing was being edited".to_owned())));
        }
        let changed = is_edit.then(|| self.buffer.replace_all(analysis.text()));
        self.analysed = Some(if is_edit { self.buffer.state() } else { state });
        self.valid = analysis.checked().cloned().or(self.valid.take());
        self.parsed = analysis.parses().then(|| Arc::clone(&analysis)).or(self.parsed.take());
        self.latest = Some(analysis);
        changed.filter(|_| state != self.buffer.state()).map(Ok)
    }

    fn start(&mut self, ctx: &egui::Context) -> bool {
        let (name, state) = (self.name.clone(), self.buffer.state());
        if self.analysed != Some(state) {
            let text = self.buffer.text().to_owned();
            (self.task, self.started) =
                (Some(Task::spawn(ctx, move || Ok(Analysis::new(&name, text)))), (state, false));
        } else if let (Some(edit), Some(before)) = (self.edits.pop_front(), self.latest.clone()) {
            (self.task, self.started) =
                (Some(Task::spawn(ctx, move || edited(&name, &before, edit))), (state, true));
        }
        self.task.is_some()
    }
}

/// The model after an edit. One that would leave nothing to draw is refused, since the mouse could not
/// then mend it.
fn edited(name: &str, before: &Analysis, edit: Edit) -> Result<Analysis, Refusal> {
    if !before.parses() {
        return Err(Refusal("mend the error in the text before editing the drawing".to_owned()));
    }
    let mut patch = Patch::new(before);
    edit(&mut patch)?;
    let after = Analysis::new(name, patch.finish());
    if after.parses() && (after.has_its_graphs() || !before.has_its_graphs()) {
        return Ok(after);
    }
    let is_new = |error: &&Diagnostic| {
        error.is_error() && before.diagnostics.iter().all(|old| old.message != error.message)
    };
    let cause = after.diagnostics.iter().find(is_new).or(after.diagnostics.first());
    Err(Refusal(cause.map(|error| error.message.clone()).unwrap_or_default()))
}
