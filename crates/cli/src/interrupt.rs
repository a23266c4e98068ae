//! Ctrl-C and the scheduler's SIGTERM.
//!
//! The signal cancels the work, which saves its checkpoint and returns. Work that has not returned
//! after a grace period is cut off, but never in the middle of writing an output file.

use std::sync::{PoisonError, RwLock, RwLockReadGuard};
use std::time::Duration;

use control::Control;

/// The exit status that shells give to a process ended by Ctrl-C.
pub const STATUS: u8 = 130;

const GRACE: Duration = Duration::from_secs(2);

static WRITING: RwLock<()> = RwLock::new(());

pub fn install(control: Control) {
    // Without a handler the signal still ends the process, so a failure here costs little.
    let _ = ctrlc::set_handler(move || {
        control.cancel();
        std::thread::sleep(GRACE);
        let _no_writer = WRITING.write();
        crate::progress::say("issai: interrupted");
        std::process::exit(STATUS.into());
    });
}

/// Keeps the process from being cut off while the guard lives.
pub fn hold() -> RwLockReadGuard<'static, ()> {
    WRITING.read().unwrap_or_else(PoisonError::into_inner)
}
