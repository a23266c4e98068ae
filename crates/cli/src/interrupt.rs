//! Ctrl-C and the scheduler's SIGTERM.
//!
//! The signal cancels the work, which saves its checkpoint and returns. Work that has not returned
//! after a grace period is cut off, but never in the middle of writing an output file.
//!
//! A hangup does the same, unless the process was started to ignore it, as under `nohup`.

use std::sync::{PoisonError, RwLock, RwLockReadGuard};
use std::time::Duration;

use control::Control;

/// The exit status that shells give to a process ended by Ctrl-C.
pub const STATUS: u8 = 130;

const GRACE: Duration = Duration::from_secs(2);

static WRITING: RwLock<()> = RwLock::new(());

pub fn install(control: Control) {
    #[cfg(unix)]
    let outlives_terminal = ignore(libc::SIGHUP);
    // Without a handler the signal still ends the process, so a failure here costs little.
    let _ = ctrlc::set_handler(move || {
        control.cancel();
        std::thread::sleep(GRACE);
        let _no_writer = WRITING.write();
        crate::progress::clear();
        crate::progress::say("issai: interrupted");
        std::process::exit(STATUS.into());
    });
    #[cfg(unix)]
    {
        if outlives_terminal {
            ignore(libc::SIGHUP);
        }
        // A write past the limit on the size of files then fails as one to a full disk does.
        ignore(libc::SIGXFSZ);
    }
}

/// Ignores a signal, and tells whether it was ignored before.
#[cfg(unix)]
#[allow(unsafe_code)]
fn ignore(signal: libc::c_int) -> bool {
    // SAFETY: no function is installed as a handler, and the call touches no memory of ours.
    unsafe { libc::signal(signal, libc::SIG_IGN) == libc::SIG_IGN }
}

/// Keeps the process from being cut off while the guard lives.
pub fn hold() -> RwLockReadGuard<'static, ()> {
    WRITING.read().unwrap_or_else(PoisonError::into_inner)
}
