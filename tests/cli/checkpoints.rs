//! `--checkpoint`, under kills, damage and company.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::support::{BINARY, Run, shell, words};

const SEARCH: &str = "search smooth --terms 6 --max-arg 1e6 --count 3";
const LARGE_SEARCH: &str =
    "search smooth --terms 5 --max-prime 100 --max-large-prime 3000 --max-arg 1e5";

fn saving(line: &str, here: &Path) -> Run {
    shell(&format!("machin {line} --checkpoint parts"), here)
}

fn files(here: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(here.join("parts")).into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn has_only_parts(here: &Path) -> bool {
    files(here).iter().all(|path| path.extension().is_some_and(|ending| ending == "part"))
}

#[test]
fn a_run_killed_at_any_point_goes_on_to_the_same_result() {
    const KILLS: u32 = 8;
    for line in [
        "pi --digits 1e6 --spot-check",
        "pi --digits 2e5 --method split --check",
        "pi --digits 2e4 --method gregory",
        "pi --digits 1e6 --method chudnovsky --spot-check",
        "eval ln10/ln3 --digits 3e5 --check",
        "pi --digits 1e5 --formula [10/9]+[19]",
        "pi --digits 20 --base 16 --from 3e6",
        SEARCH,
        LARGE_SEARCH,
    ] {
        let start = Instant::now();
        let (truth, whole) = (words(line).ok(), start.elapsed());
        for kill in 1..=KILLS {
            let here = tempfile::tempdir().unwrap();
            let mut command = Command::new(BINARY);
            command.args(line.split(' ')).args(["--checkpoint", "parts"]).current_dir(&here);
            let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
            std::thread::sleep(whole * kill / KILLS);
            child.kill().and_then(|()| child.wait()).unwrap();
            assert!(saving(line, here.path()).ok() == truth, "{line}, kill {kill}");
            assert!(has_only_parts(here.path()));
        }
    }
}

#[test]
fn another_kernel_goes_on_to_the_same_digits() {
    let truth = words("pi --digits 5e5").ok();
    let here = tempfile::tempdir().unwrap();
    let script = "for kernel in avx512 gmp avx2 gmp avx2; do
        MACHIN_KERNEL=$kernel timeout -s KILL 0.06 machin pi --digits 5e5 --checkpoint parts; done; true";
    shell(script, here.path()).ok();
    assert!(saving("pi --digits 5e5", here.path()).ok() == truth);
}

#[test]
fn an_evaluation_does_not_sum_a_saved_series_again() {
    let (line, here) = ("eval ln10/ln3 --digits 2000", tempfile::tempdir().unwrap());
    let truth = saving(line, here.path()).ok();
    let written =
        || files(here.path()).iter().map(|path| path.metadata().unwrap().modified().unwrap()).max();
    let before = written();
    assert_eq!(saving(line, here.path()).says("going on from").ok(), truth);
    assert!(before.is_some() && written() == before);
}

#[test]
fn short_runs_add_up_to_a_whole_search() {
    for line in [SEARCH, LARGE_SEARCH] {
        let (truth, here) = (words(line).ok(), tempfile::tempdir().unwrap());
        for shard in ["1/2", "2/3", "1/1", "2/2", "1/1"] {
            saving(&format!("{line} --shard {shard} --time-limit 0.1"), here.path()).ok();
        }
        assert_eq!(saving(line, here.path()).ok(), truth);
        // All is done, so no time is needed.
        let again = saving(&format!("{line} --time-limit 0.0001"), here.path());
        assert_eq!(again.says("finished").ok(), truth);
    }
}

#[test]
fn a_damaged_part_is_done_again() {
    for line in ["pi --digits 60", "search smooth --terms 2 --max-arg 3 --max-prime 5"] {
        let here = tempfile::tempdir().unwrap();
        let truth = saving(line, here.path()).ok();
        let is_read = |path: &PathBuf| !path.to_string_lossy().contains("sieve");
        let path = files(here.path()).into_iter().find(is_read).unwrap();
        let whole = fs::read(&path).unwrap();
        for index in 0..whole.len() {
            let mut flipped = whole.clone();
            flipped[index] ^= 0x10;
            for damaged in [&whole[..index], &flipped] {
                fs::write(&path, damaged).unwrap();
                assert_eq!(saving(line, here.path()).says("damaged").ok(), truth);
            }
        }
        assert_eq!(fs::read(&path).unwrap(), whole);
    }
}

#[test]
fn missing_and_foreign_shards_cannot_shorten_a_merge() {
    let (truth, here) = (words(SEARCH).ok(), tempfile::tempdir().unwrap());
    for shard in ["1/4", "3/4", "2/3"] {
        let line = format!("{SEARCH} --shard {shard}");
        assert_eq!(saving(&line, here.path()).ok(), words(&line).ok());
    }
    saving("search smooth --terms 6 --max-arg 1e3 --count 3", here.path()).ok();
    assert_eq!(saving(SEARCH, here.path()).says("another computation").ok(), truth);
}

#[test]
fn the_parallel_recipe_survives_a_killed_shard() {
    let here = tempfile::tempdir().unwrap();
    let launcher = match shell("command -v parallel", here.path()).code {
        0 => "parallel",
        _ => "xargs -P 2 -I {}",
    };
    // Each shard has a directory of its own, as on another host.
    let shard = format!(
        "test $1 = 3 && limit=0.02 || limit=600
        exec timeout -s KILL $limit machin {SEARCH} --checkpoint host-$1 --shard $1/4"
    );
    fs::write(here.path().join("shard"), shard).unwrap();
    let script = format!("seq 4 | {launcher} sh shard {{}}; mkdir parts && cp host-*/* parts");
    shell(&script, here.path()).ok();
    assert_eq!(saving(SEARCH, here.path()).ok(), words(SEARCH).ok());
}

#[test]
fn processes_may_share_a_directory() {
    for line in ["pi --digits 3e5", SEARCH] {
        let here = tempfile::tempdir().unwrap();
        let script =
            format!("for n in 1 2 3; do machin {line} --checkpoint parts > $n & done; wait");
        shell(&script, here.path()).ok();
        let truth = words(line).ok();
        for name in ["1", "2", "3"] {
            assert!(fs::read_to_string(here.path().join(name)).unwrap() == truth);
        }
    }
}

#[test]
fn a_part_that_cannot_be_written_is_an_error() {
    for line in ["pi --digits 1e5", SEARCH] {
        let here = tempfile::tempdir().unwrap();
        shell(&format!("ulimit -f 1; machin {line} --checkpoint parts"), here.path())
            .refuses("cannot save a checkpoint in parts");
        assert!(has_only_parts(here.path()));
        shell(&format!("touch file; machin {line} --checkpoint file"), here.path())
            .refuses("cannot save a checkpoint in file");
    }
}
