//! Products and ranks of random square matrices, beside M4RI, M4RIE and FFLAS-FFPACK.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, anyhow, ensure};
use control::Rng;
use finite_linalg::{Field, Kernel, Matrix};

use super::measure::{Cost, measure_on};
use super::table::{Bench, Row};
use crate::peers;

/// Each time is the least of this many runs, ours and the peer's alike.
const RUNS: usize = 2;
const THREAD_RUNS: usize = 7;
const RANK_TARGET: f64 = 2.0;
const TWO_THREADS_TARGET: f64 = 1.7;

struct Peer {
    name: &'static str,
    file: &'static str,
    source: &'static str,
    flags: &'static [&'static str],
    install: &'static str,
}

const M4RI: Peer = Peer {
    name: "M4RI",
    file: "m4ri.c",
    source: include_str!("drivers/m4ri.c"),
    flags: &["-lm4ri", "-lm"],
    install: "install Debian's libm4ri-dev",
};

const M4RIE: Peer = Peer {
    name: "M4RIE",
    file: "m4rie.c",
    source: include_str!("drivers/m4rie.c"),
    flags: &["-lm4rie", "-lm4ri", "-lm"],
    install: "install Debian's libm4rie-dev",
};

const FFLAS: Peer = Peer {
    name: "FFLAS-FFPACK",
    file: "fflas.cpp",
    source: include_str!("drivers/fflas.cpp"),
    flags: &["-lgivaro", "-lgmpxx", "-lgmp", "-lopenblas"],
    install: "install Debian's fflas-ffpack and libopenblas-dev",
};

/// The order of the field, the side, the peer, and the targets for the product without and with AMX.
const CASES: [(u64, usize, &Peer, [f64; 2]); 7] = [
    (2, 16384, &M4RI, [3.5, 3.5]),
    (4, 4096, &M4RIE, [3.0, 3.0]),
    (256, 4096, &M4RIE, [4.0, 4.0]),
    (3, 4096, &FFLAS, [3.0, 12.0]),
    (5, 4096, &FFLAS, [3.0, 10.0]),
    (251, 4096, &FFLAS, [3.0, 10.0]),
    (65521, 4096, &FFLAS, [2.0, 5.0]),
];

impl Peer {
    /// The seconds of a product and of a rank.
    fn time(&self, order: u64, n: usize) -> Result<[f64; 2]> {
        let program = peers::compile(self.file, self.source, self.flags, self.install)?;
        (0..RUNS).try_fold([f64::INFINITY; 2], |best, _| {
            let printed =
                peers::output(Command::new(&program).args([order.to_string(), n.to_string()]))?;
            let numbers =
                printed.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
            let [product, rank_seconds, rank] = numbers[..] else {
                return Err(anyhow!("{} printed {printed}", self.name));
            };
            ensure!(rank > 0.99 * n as f64, "{} drew a matrix of low rank", self.name);
            Ok([best[0].min(product), best[1].min(rank_seconds)])
        })
    }
}

/// The quickest of a few runs.
fn best_of<T: Send>(runs: usize, threads: usize, work: impl Fn() -> T + Sync) -> Result<(T, Cost)> {
    let mut best = measure_on(threads, &work)?;
    for _ in 1..runs {
        let (_, cost) = measure_on(threads, &work)?;
        best.1 = if cost.seconds < best.1.seconds { cost } else { best.1 };
    }
    Ok(best)
}

/// A product on two threads beside one. The note is what the machine gains on two separate products.
///
/// The runs alternate, since the speed of a shared machine drifts.
fn two_threads(name: String, a: &Matrix, b: &Matrix) -> Result<Row> {
    let on = |threads: usize| Ok(measure_on(threads, || a.mul(b))?.1.seconds);
    let apart = || {
        let start = Instant::now();
        std::thread::scope(|scope| [(); 2].map(|()| drop(scope.spawn(|| on(1)))));
        start.elapsed().as_secs_f64()
    };
    let mut best = [f64::INFINITY; 3];
    for _ in 0..THREAD_RUNS {
        let times: [Result<f64>; 3] = [on(1), on(2), Ok(apart())];
        for (best, time) in best.iter_mut().zip(times) {
            *best = best.min(time?);
        }
    }
    let [one, two, apart] = best;
    let row = Row::new(name, Cost { seconds: two, peak_bytes: None })
        .note(format!("elapsed time; separate products gain {:.2}", 2.0 * one / apart));
    Ok(row.beside("one thread", Ok(one)).target(TWO_THREADS_TARGET))
}

pub fn run(bench: &mut Bench) -> Result<()> {
    let fastest = Kernel::fastest();
    let mut kernels = Kernel::available();
    kernels.retain(|&kernel| bench.options.full || kernel == fastest || kernel == Kernel::Avx2);
    for (order, n, peer, targets) in CASES {
        let mut theirs = None;
        for &kernel in kernels.iter().rev() {
            let name = |work: &str| format!("{work}, GF({order}), n = {n}, {kernel}");
            if !bench.options.wants(&name("product")) && !bench.options.wants(&name("rank")) {
                continue;
            }
            let theirs = theirs.get_or_insert_with(|| peer.time(order, n));
            let seconds = |i: usize| {
                theirs.as_ref().map(|times| times[i]).map_err(|error| anyhow!("{error:#}"))
            };
            let (field, rng) = (Field::new(order)?.with_kernel(kernel)?, &mut Rng::new(0));
            let (a, b) = (Matrix::random(&field, n, n, rng)?, Matrix::random(&field, n, n, rng)?);
            let targets = if kernel == fastest {
                [targets[usize::from(kernel == Kernel::Amx)], RANK_TARGET]
            } else {
                [1.0; 2]
            };

            let (product, one) = best_of(RUNS, 1, || a.mul(&b))?;
            let probe = Matrix::random(&field, 32, n, rng)?;
            ensure!(
                probe.mul(&product?)? == probe.mul(&a)?.mul(&b)?,
                "{} is wrong",
                name("the product")
            );
            bench.push(
                Row::new(name("product"), one).beside(peer.name, seconds(0)).target(targets[0]),
            );
            let (_, cost) = best_of(RUNS, 1, || a.rank())?;
            bench.push(
                Row::new(name("rank"), cost).beside(peer.name, seconds(1)).target(targets[1]),
            );

            if kernel == fastest
                && std::thread::available_parallelism().context("no count of cores")?.get() > 1
            {
                bench.push(two_threads(name("product") + ", two threads", &a, &b)?);
            }
        }
    }
    Ok(())
}
