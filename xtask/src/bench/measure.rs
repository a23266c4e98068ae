//! The time and memory of our own work.

use std::fs;
use std::time::Instant;

use anyhow::Result;
use cpu_time::ProcessTime;

/// The cost of one piece of work.
#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct Cost {
    /// CPU time on one thread, or elapsed time on several.
    pub seconds: f64,
    /// The peak resident memory of the process, where the system tells it.
    pub peak_bytes: Option<u64>,
}

impl std::ops::AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.seconds += other.seconds;
        self.peak_bytes = self.peak_bytes.max(other.peak_bytes);
    }
}

/// Runs `work` on one thread and measures its CPU time.
pub fn measure<T: Send>(work: impl FnOnce() -> T + Send) -> Result<(T, Cost)> {
    measure_on(1, work)
}

/// Runs `work` on `threads` threads.
pub fn measure_on<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<(T, Cost)> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(64 << 20).build()?;
    let peak_is_reset = fs::write("/proc/self/clear_refs", "5").is_ok();
    let (result, time) = pool.install(|| {
        let (cpu, wall) = (ProcessTime::now(), Instant::now());
        let result = work();
        (result, if threads == 1 { cpu.elapsed() } else { wall.elapsed() })
    });
    let peak_bytes = peak_bytes().filter(|_| peak_is_reset);
    Ok((result, Cost { seconds: time.as_secs_f64(), peak_bytes }))
}

fn peak_bytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim_end_matches("kB").trim().parse::<u64>().ok()? << 10)
}
