//! The application in a test harness, with folders of its own.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use portwright_ui::{App, Launch, Sample};

pub const FLAG: &str = include_str!("../../../samples/flag.pw");

/// The time after which a test is taken to hang.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Window {
    pub harness: Harness<'static, Option<App>>,
}

impl Window {
    /// Starts the application with its state under `folder`.
    pub fn start(folder: &Path, file: Option<PathBuf>) -> Self {
        let samples = vec![Sample { file: "flag.pw", summary: "Sorts stripes.", text: FLAG }];
        let launch = Launch { file, samples, state_folder: Some(folder.join("state")) };
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| match app {
            Some(app) => {
                app.advance();
                app.show(ui);
            }
            // The fonts that it sets up are there from the next frame on.
            None => *app = Some(App::new(ui.ctx(), launch.clone())),
        };
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.2);
        let mut window = Self { harness: builder.build_ui_state(frame, None) };
        window.settle();
        window
    }

    /// Starts the application on a new file with this text.
    pub fn on_file(folder: &Path, text: &str) -> (Self, PathBuf) {
        let path = folder.join("model.pw");
        std::fs::write(&path, text).unwrap();
        (Self::start(folder, Some(path.clone())), path)
    }

    #[track_caller]
    pub fn wait(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        while !is_done(self) {
            assert!(began.elapsed() < PATIENCE, "gave up waiting for {what} in {:#?}", self.harness);
            std::thread::sleep(Duration::from_millis(5));
            self.harness.step();
        }
    }

    #[track_caller]
    pub fn settle(&mut self) {
        for _ in 0..2 {
            self.harness.step();
            self.wait("work to end", |window| {
                window.harness.state().as_ref().is_some_and(|app| !app.is_busy())
            });
        }
    }

    pub fn shows(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    #[track_caller]
    pub fn wait_for(&mut self, words: &str) {
        self.wait(words, |window| window.shows(words));
        self.settle();
    }

    /// The middle of the last thing with this label, which is the one in front.
    #[track_caller]
    pub fn place(&self, label: &str) -> Pos2 {
        self.harness.get_all_by_label(label).last().unwrap().rect().center()
    }

    /// A point of the drawing, as shares of its width and height.
    pub fn paper(&self, across: f32, down: f32) -> Pos2 {
        pos2(200.0 + 800.0 * across, 80.0 + 380.0 * down)
    }

    fn button(pos: Pos2, pressed: bool) -> Event {
        Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE }
    }

    pub fn click_at(&mut self, at: Pos2) {
        let click = [Self::button(at, true), Self::button(at, false)];
        self.harness.input_mut().events.push(Event::PointerMoved(at));
        self.harness.step();
        self.harness.input_mut().events.extend(click);
        self.settle();
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.click_at(self.place(label));
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        let moved = Event::PointerMoved;
        for event in [
            moved(from),
            Self::button(from, true),
            moved(from.lerp(to, 0.5)),
            moved(to),
            Self::button(to, false),
        ] {
            self.harness.event(event);
        }
        self.settle();
    }

    #[track_caller]
    pub fn join(&mut self, from: &str, to: &str) {
        self.drag(self.place(from), self.place(to));
    }

    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.settle();
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    pub fn command(&mut self, key: Key) {
        self.press(Modifiers::COMMAND, key);
    }

    pub fn write(&mut self, text: &str) {
        self.send(Event::Text(text.to_owned()));
    }

    /// Replaces what is in a field, and enters that.
    #[track_caller]
    pub fn fill(&mut self, label: &str, text: &str) {
        self.harness.get_by_role_and_label(Role::TextInput, label).focus();
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.to_owned()));
        self.press(Modifiers::NONE, Key::Enter);
    }

    /// Answers the file dialog.
    pub fn choose(&mut self, path: &Path) {
        self.wait_for("File name");
        self.fill("File name", path.to_str().unwrap());
    }

    /// The text in the editor.
    #[track_caller]
    pub fn text(&self) -> String {
        self.harness.get_by_label("Source text").value().unwrap()
    }

    /// Types at the end of the text.
    pub fn append(&mut self, text: &str) {
        self.click("Source text");
        self.command(Key::End);
        self.write(text);
    }
}
