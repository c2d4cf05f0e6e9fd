//! Builds a model from Rust, runs it, and reads the result: `cargo run --example sort`.

use portwright::{Error, Model, RunOptions, Value};

const RULES: &str = "
node Cell(prev, next)
rule swap { a: Cell {v: x}; b: Cell {v: y}; e: a.next -- b.prev; where x > y => a {v: y}; b {v: x}; e }
strategy main = repeat(swap)
";

fn main() -> Result<(), Error> {
    let numbers = [5, 3, 8, 1, 4];
    let cells = numbers.iter().enumerate().map(|(place, number)| format!("c{place}: Cell {{v: {number}}}\n"));
    let links = (1..numbers.len()).map(|place| format!("c{}.next -- c{place}.prev\n", place - 1));
    let items: String = cells.chain(links).collect();

    let model = Model::parse("sort.pw", &format!("{RULES} graph main {{ {items} }}"))?;
    let outcome = model.run(&RunOptions::new().max_steps(1000))?;

    for graph in outcome.results() {
        let cells = std::iter::successors(graph.nodes().next(), |cell| {
            Some(cell.port("next")?.neighbours().next()?.node())
        });
        let sorted: Vec<Value> = cells.filter_map(|cell| cell.attr("v")).collect();
        println!("{} swaps gave {sorted:?}", outcome.steps());
    }
    Ok(())
}
