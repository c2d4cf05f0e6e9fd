//! The CPU time of one frame, tessellation included, on graphs of 100,000 nodes at every zoom.

use std::fmt::Write;
use std::sync::Arc;
use std::time::Duration;

use criterion::Criterion;
use egui::{Context, Event, Pos2, RawInput, Rect, pos2, vec2};
use portwright_formats::Document;
use portwright_graphs::Graph;
use portwright_ui::canvas::{Canvas, Mode, Subject};

const NODES: usize = 100_000;
const ZOOMS: [f64; 9] = [0.03, 0.06, 0.12, 0.25, 0.42, 0.5, 0.65, 1.0, 4.0];

/// A graph with a tenth of its nodes in P, whose node n has edges to these two, if they exist.
fn graph(neighbours: fn(usize) -> [usize; 2]) -> Graph {
    let mut text = "node Cell(left, right, up, down) {shape: \"circle\"}\ngraph main {\n".to_owned();
    for node in 0..NODES {
        writeln!(text, "c{node}: Cell {{n: {node}}}").unwrap();
        for (other, (from, to)) in neighbours(node).into_iter().zip([("right", "left"), ("down", "up")]) {
            if other < NODES {
                writeln!(text, "c{node}.{from} -> c{other}.{to}").unwrap();
            }
        }
    }
    let position = Vec::from_iter((0..NODES).step_by(10).map(|node| format!("c{node}")));
    writeln!(text, "position {}\n}}", position.join(", ")).unwrap();
    let document = Document::from_bytes("bench.pw", text.into()).unwrap().0;
    document.compile().unwrap().0.graphs.swap_remove("main").unwrap()
}

fn grid(node: usize) -> [usize; 2] {
    [if node % 400 == 399 { NODES } else { node + 1 }, node + 400]
}

/// Edges that cross the whole picture, so that many are in view wherever one looks.
fn tangle(node: usize) -> [usize; 2] {
    [node + 1, (node * 7919 + 13) % NODES]
}

/// Builds a frame of a 1920 × 1080 window with the pointer over it, and gives its number of meshes.
fn frame(ctx: &Context, canvas: &mut Canvas, pointer: Pos2) -> usize {
    let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0)));
    let input = RawInput { screen_rect, events: vec![Event::PointerMoved(pointer)], ..RawInput::default() };
    let mut output = ctx.run_ui(input, |ui| _ = canvas.ui(ui));
    output.textures_delta.clear();
    ctx.tessellate(output.shapes, output.pixels_per_point).len()
}

fn main() {
    let quick = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    let mut criterion = quick.sample_size(20).configure_from_args();
    for (name, neighbours) in [("grid", grid as fn(usize) -> [usize; 2]), ("tangle", tangle)] {
        let (ctx, mut canvas, pointer) = (Context::default(), Canvas::new(Mode::View), pos2(950.0, 530.0));
        canvas.open(Subject::Graph(Arc::new(graph(neighbours))));
        while canvas.is_busy() {
            frame(&ctx, &mut canvas, pointer);
            std::thread::sleep(Duration::from_millis(100));
        }
        criterion.bench_function(&format!("canvas/{name}/fit"), |run| {
            run.iter(|| frame(&ctx, &mut canvas, pointer))
        });
        for zoom in ZOOMS {
            canvas.zoom_by(zoom / canvas.camera().zoom);
            criterion.bench_function(&format!("canvas/{name}/zoom {zoom}"), |run| {
                run.iter(|| frame(&ctx, &mut canvas, pointer))
            });
        }
    }
    criterion.final_summary();
}
