//! What each workload must come to, from closed forms and recurrences.

use serde_json::Value;

use crate::Outcome;
use crate::workloads::Workload;

/// For `orders`, the nodes and edges are those of the state graph.
#[derive(Clone, Copy, Debug)]
pub struct Expected {
    pub steps: u64,
    pub nodes: u64,
    pub edges: u64,
    /// A measure of the job's size.
    pub work: f64,
}

impl Expected {
    pub fn of(workload: Workload, size: usize) -> Self {
        let n = size as u64;
        let pairs = n * n.saturating_sub(1) / 2;
        let (steps, nodes, edges) = match workload {
            Workload::Fib => {
                let (value, steps) = fibonacci(n);
                (steps, value + 2, value + 1)
            }
            Workload::Sort => (pairs, n, n - 1),
            Workload::Closure => (pairs - (n - 1), n, pairs),
            Workload::Sierpinski => {
                let triangles = 3u64.pow(size as u32);
                ((triangles - 1) / 2, triangles + 3 * (triangles + 1) / 2, 3 * triangles)
            }
            Workload::Span => (n * n - 1, n * n, 4 * pairs),
            Workload::Orders => {
                let orders: u64 = (1..=n).product();
                (orders * (n - 1) / 2, orders, orders * (n - 1) / 2)
            }
        };
        // The closure is complete only once every path of two edges has been looked at.
        let work = if workload == Workload::Closure { pairs * (n - 2) / 3 } else { steps };
        Self { steps, nodes, edges, work: work as f64 }
    }

    pub fn check_portwright(self, output: &Value) -> Outcome<()> {
        let fields = match output["results"].get(0) {
            Some(result) => vec![
                (&output["steps"], self.steps),
                (&result["node_count"], self.nodes),
                (&result["edge_count"], self.edges),
            ],
            None => vec![
                (&output["states"], self.nodes),
                (&output["transitions"], self.edges),
                (&output["terminal"], 1),
            ],
        };
        ensure(fields.into_iter().all(|(found, wanted)| *found == wanted), || {
            format!("Portwright gave {output}, not {self:?}")
        })
    }
}

/// The `n`th Fibonacci number, and the interactions that the net takes to reach it.
fn fibonacci(n: u64) -> (u64, u64) {
    let (mut before, mut last) = ((0, 1), (1, 2));
    for k in 2..=n {
        // Two steps peel the argument; copying the rest and adding take one more than they have `S`s.
        let steps = 2 + (k - 1) + (last.1 - 1) + before.1 + (last.0 + 1);
        (before, last) = (last, (before.0 + last.0, steps));
    }
    if n == 0 { before } else { last }
}

pub fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Outcome<()> {
    if holds { Ok(()) } else { Err(complaint().into()) }
}
