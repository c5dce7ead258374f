//! Ctrl-C, SIGTERM and SIGHUP. Each ends the process at once, unless it is being held back.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// A shell reports a process that a signal ended by this plus the signal's number.
const SIGNALLED: i32 = 128;

const ENDING: &[i32] = &[
    SIGINT,
    SIGTERM,
    #[cfg(unix)]
    signal_hook::consts::SIGHUP,
];

static ENDS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));
static HAS_ARRIVED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static LATEST: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static HOLDS: Mutex<usize> = Mutex::new(0);

pub fn install() -> io::Result<()> {
    let ignored = ignored_at_start();
    for &signal in ENDING.iter().filter(|&&signal| ignored >> (signal - 1) & 1 == 0) {
        flag::register_usize(signal, Arc::clone(&LATEST), signal as usize)?;
        flag::register(signal, Arc::clone(&HAS_ARRIVED))?;
        match signal {
            // A shell's loop goes on unless the program dies of the signal itself.
            SIGINT => flag::register_conditional_default(signal, Arc::clone(&ENDS_AT_ONCE))?,
            _ => flag::register_conditional_shutdown(
                signal,
                SIGNALLED + signal,
                Arc::clone(&ENDS_AT_ONCE),
            )?,
        };
    }
    // With any handler, a write past the limit on file size fails like any other.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
    Ok(())
}

/// A bit for each signal that stays ignored: SIGHUP under `nohup`, or SIGINT in a script's background job.
fn ignored_at_start() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0)
}

/// Set once a signal has arrived.
pub fn stop_flag() -> &'static AtomicBool {
    &HAS_ARRIVED
}

/// Holds signals back until the matching [`release`].
pub fn hold() {
    let mut holds = HOLDS.lock().expect("no holder panics");
    *holds += 1;
    ENDS_AT_ONCE.store(false, Ordering::SeqCst);
}

/// Ends the process if a signal arrived meanwhile, and nothing else holds it back.
pub fn release() {
    let mut holds = HOLDS.lock().expect("no holder panics");
    *holds -= 1;
    if *holds == 0 {
        ENDS_AT_ONCE.store(true, Ordering::SeqCst);
        match LATEST.load(Ordering::SeqCst) {
            0 => {}
            signal => low_level::exit(SIGNALLED + signal as i32),
        }
    }
}

/// Runs `work` to its end before a signal takes effect. If it fails, that is reported instead.
pub fn held_during<T, E>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    hold();
    work().inspect(|_| release())
}
