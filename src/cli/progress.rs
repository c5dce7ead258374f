//! A progress bar that appears only on a terminal, and only once a run has lasted a moment.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use machin::Progress;

const DELAY: Duration = Duration::from_millis(500);
const STEPS: f64 = 1000.0;

pub struct Bar {
    /// None if standard error is not a terminal.
    start: Option<Instant>,
    shown: OnceLock<ProgressBar>,
}

impl Bar {
    pub fn new() -> Self {
        Self { start: std::io::stderr().is_terminal().then(Instant::now), shown: OnceLock::new() }
    }

    pub fn update(&self, progress: Progress) {
        let Some(elapsed) =
            self.start.map(|start| start.elapsed()).filter(|&elapsed| elapsed >= DELAY)
        else {
            return;
        };
        let bar = self.shown.get_or_init(|| {
            let style =
                ProgressStyle::with_template("{msg:20} [{wide_bar}] {percent:>3}% {elapsed:>4}");
            let bar = ProgressBar::new(STEPS as u64).with_elapsed(elapsed);
            bar.set_style(style.expect("a valid template").progress_chars("=> "));
            bar.enable_steady_tick(Duration::from_millis(200));
            bar
        });
        bar.set_position((progress.fraction() * STEPS) as u64);
        if bar.message() != progress.phase() {
            bar.set_message(progress.phase());
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = self.shown.get() {
            bar.finish_and_clear();
        }
    }
}
