//! The CPU time of one frame of the whole running view, tessellation included, on trees of 100,000 steps.

use std::sync::Arc;
use std::time::Duration;

use criterion::Criterion;
use egui::{Context, Event, Key, Modifiers, Pos2, RawInput, Rect, pos2, vec2};
use portwright_formats::Document;
use portwright_ui::explore::{Explorer, Input};
use portwright_ui::model::Checked;

const MODEL: &str = "
node Count() {n: 0}
graph main { c: Count }
rule even { c: Count {n: v} => c {n: 2 * v} }
rule odd { c: Count {n: v} => c {n: 2 * v + 1} }
rule up { c: Count {n: v} => c {n: v + 1} }
";
const TREES: [(&str, &str); 2] = [("chain", "for(100000)do(up)"), ("bushy", "for(16)do(even | odd); Fail")];
/// A point on the tree, in a 1920 × 1080 window.
const POINTER: Pos2 = pos2(900.0, 980.0);

struct Window {
    ctx: Context,
    explorer: Explorer,
    model: Arc<Checked>,
}

impl Window {
    fn running(strategy: &str) -> Self {
        let text = format!("{MODEL}strategy main = {strategy}");
        let document = Document::from_bytes("bench.pw", text.into()).unwrap().0;
        let compiled = document.compile().unwrap().0;
        let model = Arc::new(Checked::new(document, compiled));
        let mut window = Self { ctx: Context::default(), explorer: Explorer::default(), model };
        portwright_ui::theme::install(&window.ctx);
        window.settle(press(Modifiers::SHIFT, Key::Space));
        assert!(window.explorer.recorded_steps() >= 100_000);
        window
    }

    /// Builds a frame, and gives its number of meshes.
    fn frame(&mut self, event: Event) -> usize {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0)));
        let raw = RawInput { screen_rect, events: vec![event], ..RawInput::default() };
        let input = Input { model: &self.model, graph: Some("main"), positions: None };
        let mut output = self.ctx.run_ui(raw, |ui| _ = self.explorer.show(ui, input));
        output.textures_delta.clear();
        self.ctx.tessellate(output.shapes, output.pixels_per_point).len()
    }

    fn settle(&mut self, event: Event) {
        self.frame(event);
        while self.explorer.is_busy() {
            std::thread::sleep(Duration::from_millis(2));
            self.frame(Event::PointerMoved(POINTER));
        }
    }
}

fn press(modifiers: Modifiers, key: Key) -> Event {
    Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers }
}

fn main() {
    let quick = Criterion::default().warm_up_time(Duration::from_millis(300));
    let mut criterion = quick.measurement_time(Duration::from_secs(1)).sample_size(20).configure_from_args();
    for (name, strategy) in TREES {
        let mut window = Window::running(strategy);
        let mut measure = |case: &str, window: &mut Window, events: [Event; 2]| {
            let mut events = events.iter().cycle().cloned();
            criterion.bench_function(&format!("derivation/{name}/{case}"), |run| {
                run.iter(|| events.next().map(|event| window.frame(event)));
            });
        };
        let still = || [Event::PointerMoved(POINTER), Event::PointerMoved(POINTER)];
        measure("still", &mut window, still());
        measure(
            "stepping",
            &mut window,
            [Key::ArrowUp, Key::ArrowDown].map(|key| press(Modifiers::NONE, key)),
        );
        measure("end to end", &mut window, [Key::Home, Key::End].map(|key| press(Modifiers::NONE, key)));
        let mut reduction = 1.0;
        for factor in [2.5, 4.0, 10.0, 10.0, 100.0] {
            reduction *= factor;
            window.settle(Event::Zoom(1.0 / factor));
            measure(&format!("zoomed out {reduction} times"), &mut window, still());
        }
    }
    criterion.final_summary();
}
