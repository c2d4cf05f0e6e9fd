//! The cost of a rewriting step, on each workload at one size and at ten times the work.
//!
//! Criterion's throughput is in steps per second. Reading the model is left out.

#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

mod workloads;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use portwright::{Model, RunOptions};

use self::workloads::Workload;

fn steps(criterion: &mut Criterion) {
    for workload in Workload::ALL {
        let sizes: &[usize] = match workload {
            Workload::Fib => &[20, 25],
            // The last is a list ten times as long, which is a hundred times the work.
            Workload::Sort => &[200, 632, 2000],
            Workload::Closure => &[40, 80],
            Workload::Sierpinski => &[9, 11],
            Workload::Span => &[100, 316],
            Workload::Orders => continue,
        };
        let mut group = criterion.benchmark_group(workload.name());
        group.sampling_mode(SamplingMode::Flat).sample_size(10);
        group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
        for &size in sizes {
            let model = Model::parse(&workload.name(), &workload.model(size)).expect("the workload is valid");
            let run = || model.run(&RunOptions::new()).expect("the workload has no fault");
            group.throughput(Throughput::Elements(run().steps()));
            group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
                bencher.iter_with_large_drop(run)
            });
        }
    }
}

criterion_group!(benches, steps);
criterion_main!(benches);
