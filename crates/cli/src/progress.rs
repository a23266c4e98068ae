//! Progress bars and messages on standard error.

use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{LazyLock, OnceLock};
use std::time::{Duration, Instant};

use control::{Meter, Observer};
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

/// A stage gets its bar only after this long, so that quick answers do not flicker.
const DELAY: Duration = Duration::from_millis(500);

static SCREEN: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Prints a line on standard error, above any bars.
pub fn say(message: &str) {
    let _ = SCREEN.suspend(|| writeln!(std::io::stderr(), "{message}"));
}

pub struct Bars;

impl Observer for Bars {
    fn begin(&self, name: &str, total: Option<u64>) -> Box<dyn Meter> {
        let (name, start) = (name.to_owned(), Instant::now());
        Box::new(Bar { name, total, start, done: AtomicU64::new(0), shown: OnceLock::new() })
    }
}

struct Bar {
    name: String,
    total: Option<u64>,
    start: Instant,
    done: AtomicU64,
    shown: OnceLock<ProgressBar>,
}

impl Bar {
    fn show(&self) -> ProgressBar {
        let (bar, template) = match self.total {
            Some(total) => {
                (ProgressBar::new(total), "{msg} {wide_bar} {human_pos}/{human_len} {elapsed}")
            }
            None => (ProgressBar::no_length(), "{msg} {spinner} {human_pos} {elapsed}"),
        };
        let style = ProgressStyle::with_template(template).expect("the templates are well formed");
        SCREEN.add(bar.with_style(style).with_message(self.name.clone()).with_elapsed(DELAY))
    }
}

impl Meter for Bar {
    fn advance(&self, steps: u64) {
        let done = self.done.fetch_add(steps, Ordering::Relaxed).wrapping_add(steps);
        if self.shown.get().is_some() || self.start.elapsed() >= DELAY {
            self.shown.get_or_init(|| self.show()).set_position(done);
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = self.shown.get() {
            bar.finish_and_clear();
            SCREEN.remove(bar);
        }
    }
}
