//! A progress bar that appears only on a terminal, and only once work has lasted a moment.

use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use machin::Progress;

const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
const STEPS: f64 = 1000.0;

/// The last line of the terminal.
struct StatusLine {
    /// When the work began; none if there is none.
    start: Option<Instant>,
    message: String,
    /// None if the amount of work is not known.
    fraction: Option<f64>,
    drawn: Option<ProgressBar>,
    /// Whether other output has begun this line and not ended it.
    is_taken: bool,
}

static LINE: Mutex<StatusLine> = Mutex::new(StatusLine {
    start: None,
    message: String::new(),
    fraction: None,
    drawn: None,
    is_taken: false,
});

fn line() -> MutexGuard<'static, StatusLine> {
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl StatusLine {
    fn draw(&mut self) {
        let elapsed = self.start.map(|start| start.elapsed());
        let Some(elapsed) = elapsed.filter(|&elapsed| elapsed >= DELAY && !self.is_taken) else {
            return;
        };
        let template = match self.fraction {
            Some(_) => "{msg:20} [{wide_bar}] {percent:>3}% {elapsed:>4}",
            None => "{msg:20} [{spinner}] {elapsed:>4}",
        };
        let style = ProgressStyle::with_template(template).expect("a valid template");
        let bar =
            self.drawn.get_or_insert_with(|| ProgressBar::new(STEPS as u64).with_elapsed(elapsed));
        bar.set_style(style.progress_chars("=> "));
        bar.set_message(self.message.clone());
        bar.set_position((self.fraction.unwrap_or(0.0) * STEPS) as u64);
        bar.tick();
    }

    fn erase(&mut self) {
        if let Some(bar) = self.drawn.take() {
            bar.finish_and_clear();
        }
    }
}

/// Clears the bar away for `write`, which puts text on the terminal and says whether it ended a line.
pub fn make_room(write: impl FnOnce() -> bool) {
    let mut line = line();
    line.erase();
    line.is_taken = !write();
}

/// The work counts from the first report until this is dropped.
pub struct Bar {
    is_visible: bool,
}

impl Bar {
    pub fn new() -> Self {
        Self { is_visible: std::io::stderr().is_terminal() }
    }

    pub fn update(&self, progress: Progress) {
        let (phase, fraction) = (progress.phase(), Some(progress.fraction()));
        match progress.best() {
            Some(measure) => self.show(&format!("{phase}, best {measure:.5}"), fraction),
            None => self.show(phase, fraction),
        }
    }

    pub fn show(&self, message: &str, fraction: Option<f64>) {
        static TICKER: Once = Once::new();
        if !self.is_visible {
            return;
        }
        // Without this thread there is just no bar.
        TICKER.call_once(|| drop(std::thread::Builder::new().spawn(tick_forever)));
        let mut line = line();
        line.start.get_or_insert_with(Instant::now);
        line.fraction = fraction;
        message.clone_into(&mut line.message);
    }
}

fn tick_forever() {
    loop {
        std::thread::sleep(TICK);
        line().draw();
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        finish();
    }
}

/// Ends the work before its result is printed, which may reach the terminal through a pipe.
pub fn finish() {
    let mut line = line();
    line.start = None;
    line.erase();
}
