//! Whole processes timed side by side. They take turns, so a busy machine slows all of them alike.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// The words after `--`; none if this is not a run of `cargo bench`.
pub fn arguments() -> Option<Vec<String>> {
    let (flags, words): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word.starts_with("--"));
    flags.iter().any(|flag| flag == "--bench").then_some(words)
}

/// Runs the sections that the arguments name, or all of them.
pub fn run_sections(sections: &[(&str, fn())]) {
    let Some(wanted) = arguments() else { return };
    for (name, section) in sections
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n== {name}");
        section();
    }
}

pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn install_peers() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/install-peers");
    assert!(Command::new(script).arg(scratch("peers")).status().unwrap().success());
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub struct Program {
    pub name: String,
    words: Vec<String>,
    variable: Option<(&'static str, &'static str)>,
}

impl Program {
    pub fn new(name: &str, words: &[&str]) -> Self {
        Self {
            name: name.to_owned(),
            words: words.iter().map(|&word| word.to_owned()).collect(),
            variable: None,
        }
    }

    /// `line` is split at spaces; `last` is not.
    pub fn machin(name: &str, line: &str, last: &[&str]) -> Self {
        let words = [env!("CARGO_BIN_EXE_machin")]
            .into_iter()
            .chain(line.split(' '))
            .chain(last.iter().copied());
        Self::new(name, &words.collect::<Vec<_>>())
    }

    pub fn pari(task: &str, script: &str) -> Self {
        let path = scratch(&format!("{task}.gp"));
        fs::write(&path, format!("{script}\nquit\n")).unwrap();
        let threads = format!("nbthreads={}", cores());
        Self::new(
            "PARI/GP",
            &["gp", "-q", "-f", "-s", "4000000000", "-D", &threads, path.to_str().unwrap()],
        )
    }

    pub fn with_variable(self, name: &'static str, value: &'static str) -> Self {
        Self { variable: Some((name, value)), ..self }
    }

    /// The wall time, and with `weighed` the peak memory in MB. The output goes to a file.
    fn run(&self, output: &Path, weighed: bool) -> (f64, f64, Option<i32>) {
        let peak = scratch("peak");
        let wrapper = ["/usr/bin/time", "-q", "-f", "%M", "-o", peak.to_str().unwrap()];
        let mut words =
            wrapper.into_iter().filter(|_| weighed).chain(self.words.iter().map(String::as_str));
        let mut command = Command::new(words.next().unwrap());
        command
            .args(words)
            .envs(self.variable)
            .stdin(Stdio::null())
            .stderr(Stdio::null())
            .stdout(File::create(output).unwrap());
        let start = Instant::now();
        let status = command.status().unwrap();
        let seconds = start.elapsed().as_secs_f64();
        let kibibytes = if weighed {
            fs::read_to_string(peak).unwrap().trim().parse().unwrap()
        } else {
            f64::NAN
        };
        (seconds, kibibytes * 1024.0 / 1e6, status.code())
    }
}

#[derive(Clone, Default)]
pub struct Timing {
    pub seconds: Vec<f64>,
    pub megabytes: f64,
    pub code: Option<i32>,
    pub output: String,
}

impl Timing {
    pub fn median(&self) -> f64 {
        median(self.seconds.clone())
    }

    /// The median, over the rounds, of this time divided by the other's.
    pub fn ratio_to(&self, other: &Self) -> f64 {
        median(self.seconds.iter().zip(&other.seconds).map(|(own, other)| own / other).collect())
    }
}

/// Runs each program once a round, and prints its time, and that of the first divided by it.
pub fn race(programs: &[Program], rounds: usize) -> Vec<Timing> {
    // With many rounds the runs are short, and the wrapper that weighs them would show.
    let weighed = rounds < 100;
    let mut timings = vec![Timing { megabytes: f64::NAN, ..Timing::default() }; programs.len()];
    let output = scratch("output");
    for _ in 0..rounds {
        for (program, timing) in programs.iter().zip(&mut timings) {
            let (seconds, megabytes, code) = program.run(&output, weighed);
            timing.seconds.push(seconds);
            timing.megabytes = timing.megabytes.max(megabytes);
            (timing.code, timing.output) = (code, fs::read_to_string(&output).unwrap());
        }
    }
    for (program, timing) in programs.iter().zip(&timings) {
        let memory = if weighed { format!("{:.0} MB", timing.megabytes) } else { String::new() };
        let ratio = timings[0].ratio_to(timing);
        println!(
            "{:<44}{:>10.4} s{memory:>10}   first/this {ratio:.3}",
            program.name,
            timing.median()
        );
    }
    timings
}
