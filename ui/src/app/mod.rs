//! The application: which model is open, and the frame around its views.

mod bars;
mod commands;
mod dialogs;
mod opening;
mod saving;
mod start;
mod workspace;

use std::path::PathBuf;
use std::time::Duration;

use egui::{Context, Ui, ViewportCommand};

use self::dialogs::Dialog;
use self::opening::{Departure, Job};
use self::start::Gallery;
pub(crate) use self::workspace::View;
use self::workspace::{Progress, Workspace};
use crate::files::{Settings, Store};
use crate::theme;
use crate::widgets::{sentence, with_pane_sizes};

/// The most work, in seconds, that a crash can lose.
const AUTOSAVE_SECONDS: f64 = 1.0;

/// A model in the gallery.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// Its file's name.
    pub file: &'static str,
    /// What it does, in a sentence.
    pub summary: &'static str,
    /// Its text.
    pub text: &'static str,
}

/// What the application starts with.
#[derive(Clone, Debug, Default)]
pub struct Launch {
    /// The file to open, in place of the start screen.
    pub file: Option<PathBuf>,
    /// The gallery's models.
    pub samples: Vec<Sample>,
    /// Where settings and unsaved work are kept. With none, nothing is kept.
    pub state_folder: Option<PathBuf>,
}

impl Launch {
    /// The folder that this system sets aside for the user's state.
    pub fn usual_state_folder() -> Option<PathBuf> {
        use etcetera::BaseStrategy;
        let folders = etcetera::choose_base_strategy().ok()?;
        Some(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("portwright"))
    }
}

/// A message in the status bar, which stays until the user's next move.
enum Notice {
    News(String),
    Warning(String),
    Trouble(String),
}

/// The whole application, apart from its native window.
pub struct App {
    ctx: Context,
    store: Store,
    settings: Settings,
    saved_settings: Settings,
    gallery: Gallery,
    workspace: Option<Workspace>,
    /// The last one is on show.
    dialogs: Vec<Dialog>,
    /// The file being read or written.
    job: Option<Job>,
    /// What to go on with once the save that was asked for has succeeded.
    after_saving: Option<Departure>,
    notice: Option<Notice>,
    /// What the recovery copy holds, if there is one.
    kept: Option<Progress>,
    autosave_due: Option<f64>,
    title: String,
    may_close: bool,
}

impl App {
    /// Sets up `ctx`, and starts to open the launch's file.
    pub fn new(ctx: &Context, launch: Launch) -> Self {
        theme::install(ctx);
        let store = Store::new(ctx, launch.state_folder);
        let settings = store.settings();
        ctx.set_theme(settings.appearance);
        ctx.set_zoom_factor(settings.zoom);
        with_pane_sizes(ctx, |sizes| sizes.clone_from(&settings.panes));
        let mut app = Self {
            ctx: ctx.clone(),
            dialogs: store.abandoned().into_iter().map(Dialog::Recovery).collect(),
            store,
            saved_settings: settings.clone(),
            settings,
            gallery: Gallery::new(launch.samples),
            workspace: None,
            job: None,
            after_saving: None,
            notice: None,
            kept: None,
            autosave_due: None,
            title: String::new(),
            may_close: false,
        };
        launch.file.into_iter().for_each(|file| app.depart(Departure::Open(file)));
        app
    }

    /// Whether a file, a check or the design view's drawing is still being worked on.
    pub fn is_busy(&self) -> bool {
        let designer = self.workspace.as_ref().map(|workspace| &workspace.designer);
        self.job.is_some()
            || designer.is_some_and(|designer| !designer.model.is_settled() || designer.is_drawing())
    }

    /// Whether a logic program's answers, or the picture of its clause or search, are still being worked on.
    pub fn is_solving(&self) -> bool {
        self.workspace.as_ref().is_some_and(|Workspace { console, view, explorer, .. }| {
            console
                .as_ref()
                .is_some_and(|console| console.is_busy(*view) || *view == View::Explore && explorer.is_busy())
        })
    }

    /// The number of steps in the derivation that is open.
    pub fn recorded_steps(&self) -> usize {
        self.workspace.as_ref().map_or(0, |workspace| workspace.explorer.recorded_steps())
    }

    /// Does what must be done even while the window is hidden. It comes before [`App::show`].
    pub fn advance(&mut self) {
        if self.ctx.input(|input| input.viewport().close_requested()) && !self.may_close {
            self.ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.depart(Departure::Quit);
        }
        let is_move = |event: &egui::Event| {
            matches!(
                event,
                egui::Event::PointerButton { pressed: true, .. } | egui::Event::Key { pressed: true, .. }
            )
        };
        self.notice.take_if(|_| self.ctx.input(|input| input.events.iter().any(is_move)));
        self.finish_job();
        self.notice_changes_on_disk();
        if let Some(workspace) = &mut self.workspace {
            workspace.designer.advance(&self.ctx);
        }
        self.autosave();
    }

    /// Draws one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let refusal = self.workspace.as_mut().and_then(|workspace| workspace.designer.refusal.take());
        if let Some(trouble) = refusal.map(|refusal| refusal.0).or(self.store.failure()) {
            self.notice = Some(Notice::Trouble(sentence(&trouble)));
        }
        let before = self.workspace.as_ref().map(Workspace::progress);
        self.handle_shortcuts();
        self.menu_bar(ui);
        self.status_bar(ui);
        match &mut self.workspace {
            None => self.start_screen(ui),
            Some(Workspace { console: Some(console), view, designer, explorer, .. }) => {
                console.show(ui, view, designer, explorer).into_iter().for_each(|request| self.grant(request))
            }
            Some(workspace) if workspace.view == View::Design => {
                workspace.designer.show(ui, self.settings.arrangement)
            }
            Some(workspace) => workspace.explore(ui).into_iter().for_each(|request| self.grant(request)),
        }
        self.show_dialog(ui);
        self.update_title();
        self.save_settings();
        // What this frame has set going is taken up in the next.
        let has_news = |workspace: &Workspace| {
            workspace.designer.model.has_work_to_start() || workspace.designer.refusal.is_some()
        };
        if self.workspace.as_ref().is_some_and(has_news)
            || before != self.workspace.as_ref().map(Workspace::progress)
        {
            self.ctx.request_repaint();
        }
    }

    fn autosave(&mut self) {
        let unsaved = self.workspace.as_ref().filter(|workspace| workspace.is_unsaved() && !self.may_close);
        let Some(workspace) = unsaved else {
            self.autosave_due = None;
            return self.kept.take().iter().for_each(|_| self.store.forget());
        };
        // The copy leaves the derivation out, so more steps do not call for another.
        let progress = Some(Progress { steps: 0, ..workspace.progress() });
        if self.kept == progress {
            return;
        }
        let now = self.ctx.input(|input| input.time);
        let wait = *self.autosave_due.get_or_insert(now + AUTOSAVE_SECONDS) - now;
        if wait > 0.0 {
            return self.ctx.request_repaint_after(Duration::from_secs_f64(wait));
        }
        self.store.keep(workspace.unsaved());
        (self.kept, self.autosave_due) = (progress, None);
    }

    fn update_title(&mut self) {
        let title = self.workspace.as_ref().map_or_else(
            || "Portwright".to_owned(),
            |workspace| format!("{} – Portwright", workspace.title()),
        );
        if title != self.title {
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn save_settings(&mut self) {
        self.settings.zoom = self.ctx.zoom_factor();
        with_pane_sizes(&self.ctx, |sizes| self.settings.panes.clone_from(sizes));
        if self.settings != self.saved_settings && !self.ctx.input(|input| input.pointer.any_down()) {
            self.saved_settings.clone_from(&self.settings);
            self.store.save_settings(self.settings.clone());
        }
    }
}
