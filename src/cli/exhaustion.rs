//! Running out of memory or of threads in the midst of the work, which ends it with exit code 2.

use std::io::{self, Write};
use std::sync::Arc;

use signal_hook::consts::SIGABRT;

use super::status::Status;

/// Rayon and the standard library report a thread that cannot start only by these panics.
const THREAD_FAILURES: [&str; 3] = ["ThreadPoolBuildError", "spawn thread", "alternative stack"];

pub fn install() -> io::Result<()> {
    machin::install_allocator(|| exit("error: out of memory\n"));
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload().downcast_ref::<String>().map_or("", String::as_str);
        if THREAD_FAILURES.iter().any(|cause| message.contains(cause)) {
            exit("error: cannot start threads, for lack of memory or processes; try --threads 1\n");
        }
        report_panic(panic);
    }));
    // When Rust's own allocation fails, it says so and aborts.
    let always = Arc::new(true.into());
    signal_hook::flag::register_conditional_shutdown(SIGABRT, Status::Failed as i32, always)
        .map(drop)
}

/// Ends the process without allocating.
fn exit(message: &str) -> ! {
    let _ = io::stderr().write_all(message.as_bytes());
    signal_hook::low_level::exit(Status::Failed as i32)
}
