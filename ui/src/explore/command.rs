//! What the buttons and keys of the view do.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::debugger::{Motion, Stride};
use super::derivation::START;
use super::session::Session;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    RunOrPause,
    FlatOut,
    Step,
    SmallStep,
    Back,
    SmallBack,
    Cancel,
    First,
    Previous,
    PlayBranch,
    Next,
    Last,
    EarlierBranch,
    LaterBranch,
    Fit,
}

/// Those with Shift come first, since a key without it matches either way.
const KEYS: [(Command, Modifiers, Key); 15] = [
    (Command::FlatOut, Modifiers::SHIFT, Key::Space),
    (Command::SmallStep, Modifiers::SHIFT, Key::ArrowRight),
    (Command::SmallBack, Modifiers::SHIFT, Key::ArrowLeft),
    (Command::RunOrPause, Modifiers::NONE, Key::Space),
    (Command::Step, Modifiers::NONE, Key::ArrowRight),
    (Command::Back, Modifiers::NONE, Key::ArrowLeft),
    (Command::Cancel, Modifiers::NONE, Key::Escape),
    (Command::First, Modifiers::NONE, Key::Home),
    (Command::Previous, Modifiers::NONE, Key::ArrowUp),
    (Command::PlayBranch, Modifiers::NONE, Key::P),
    (Command::Next, Modifiers::NONE, Key::ArrowDown),
    (Command::Last, Modifiers::NONE, Key::End),
    (Command::EarlierBranch, Modifiers::NONE, Key::PageUp),
    (Command::LaterBranch, Modifiers::NONE, Key::PageDown),
    (Command::Fit, Modifiers::NONE, Key::F),
];

/// What each key does and how it is written, for the list of keys.
pub fn keys(ctx: &egui::Context, is_logic: bool) -> Vec<(&'static str, String)> {
    let mut keys = KEYS;
    keys.sort_by_key(|(command, ..)| *command as usize);
    keys.map(|(command, held, key)| {
        (command.name(is_logic), ctx.format_shortcut(&KeyboardShortcut::new(held, key)))
    })
    .into()
}

impl Command {
    fn name(self, is_logic: bool) -> &'static str {
        match self {
            Self::FlatOut if is_logic => "To the next answer",
            Self::Step if is_logic => "Resolution step",
            Self::SmallStep if is_logic => "One rewrite",
            Self::SmallBack if is_logic => "One rewrite back",
            Self::Cancel if is_logic => "Pause",
            Self::RunOrPause => "Run or pause",
            Self::FlatOut => "Run flat out",
            Self::Step => "Step",
            Self::SmallStep => "Small step",
            Self::Back => "Back",
            Self::SmallBack => "Small step back",
            Self::Cancel => "Cancel the run",
            Self::First => "First state",
            Self::Previous => "Previous state",
            Self::PlayBranch => "Play the branch",
            Self::Next => "Next state",
            Self::Last => "Last state",
            Self::EarlierBranch => "Previous branch",
            Self::LaterBranch => "Next branch",
            Self::Fit => "Fit the graph",
        }
    }

    /// The command whose key was pressed, unless a field, menu or dialogue has the keyboard.
    pub fn pressed(ui: &egui::Ui, was_typing: bool) -> Option<Self> {
        let is_covered = ui.memory(|memory| memory.top_modal_layer().is_some());
        if was_typing || is_covered || egui::Popup::is_any_open(ui.ctx()) || !ui.is_enabled() {
            return None;
        }
        let found =
            ui.input_mut(|input| KEYS.into_iter().find(|(_, held, key)| input.consume_key(*held, *key)));
        // An arrow would otherwise also move the focus.
        found.map(|(command, ..)| command).inspect(|_| {
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        })
    }

    /// A tooltip that ends with the command's key.
    pub fn hint(self, ctx: &egui::Context, text: &str) -> String {
        let keys = KEYS.into_iter().filter(|(command, ..)| *command == self);
        keys.fold(text.to_owned(), |text, (_, held, key)| {
            format!("{text}  ({})", ctx.format_shortcut(&KeyboardShortcut::new(held, key)))
        })
    }
}

impl Session {
    pub(super) fn can(&self, command: Command) -> bool {
        let (derivation, debugger) = (&self.derivation, &self.debugger);
        let (selected, has_script) = (derivation.selected(), debugger.script().is_ok());
        match command {
            Command::RunOrPause => has_script || debugger.is_running(),
            Command::FlatOut => has_script,
            Command::Step | Command::SmallStep => has_script && !debugger.has_finished_at(selected),
            Command::Back | Command::SmallBack => {
                selected != START || debugger.run_at(selected).is_some_and(|run| run.cursor > 0)
            }
            Command::Cancel => debugger.is_live() || debugger.is_running(),
            Command::First | Command::Previous => selected != START,
            Command::Next | Command::Last => derivation.branch().last() != Some(&selected),
            Command::PlayBranch => derivation.branch().len() > 1,
            Command::EarlierBranch | Command::LaterBranch | Command::Fit => true,
        }
    }

    pub(super) fn obey(&mut self, command: Command) {
        if command == Command::Cancel && !self.debugger.is_running() && self.hand.let_go() {
            return;
        }
        if !self.can(command) {
            return;
        }
        self.destination = None;
        // Each stride is one size larger in a logic program, whose strategy is not the user's.
        let (step, small, back, far) = match self.is_logic() {
            true => (Stride::Resolution, Stride::Rewrite, Stride::Resolution, self.stride_to_answer()),
            false => (Stride::Rewrite, Stride::Small, Stride::Change, Stride::Whole),
        };
        let (depth, last) = (self.derivation.depth(), self.derivation.branch().len() - 1);
        match command {
            Command::RunOrPause if self.debugger.is_running() => self.debugger.motion = Motion::Still,
            Command::RunOrPause => self.go(Motion::Watching),
            Command::FlatOut => self.go(Motion::Striding(far)),
            Command::Step => self.go(Motion::Striding(step)),
            Command::SmallStep => self.go(Motion::Striding(small)),
            Command::Back | Command::SmallBack => {
                self.is_playing_branch = false;
                self.debugger
                    .go_back(&mut self.derivation, if command == Command::Back { back } else { small });
            }
            Command::Cancel if self.is_logic() => self.debugger.motion = Motion::Still,
            Command::Cancel => self.debugger.cancel(),
            Command::First => self.look_at_depth(0),
            Command::Previous => self.look_at_depth(depth - 1),
            Command::Next => self.look_at_depth(depth + 1),
            Command::Last => self.look_at_depth(last),
            Command::PlayBranch => {
                let was_playing = self.is_playing_branch;
                self.look_at_depth(if depth == last { 0 } else { depth });
                self.is_playing_branch = !was_playing;
                self.pace.hold();
            }
            Command::EarlierBranch | Command::LaterBranch => {
                let offset = if command == Command::LaterBranch { 1 } else { -1 };
                self.derivation.neighbour(offset).into_iter().for_each(|state| self.look_at(state));
            }
            Command::Fit => self.canvas.fit(),
        }
    }
}
