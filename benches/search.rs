//! The searches: the paper's tables, a tail written out, the classifiers, and Størmer's method.
//!
//! `cargo bench --bench search -- [paper] [exact] [smooth] [shards]`

mod support;

use support::{Program, install_peers, race, run_sections};

fn main() {
    run_sections(&[("paper", paper), ("exact", exact), ("smooth", smooth), ("shards", shards)]);
}

fn search(options: &str) -> Program {
    Program::machin(options, &format!("search {options}"), &[])
}

fn paper() {
    let searches = [
        "--n 2^m",
        "--pi-convergents 15",
        "--n 2^1000",
        "--below 0.001",
        "pairs --max-n 48",
        "two-integer --max-b 1e6",
        "golden --max-power 200",
    ];
    assert!(race(&searches.map(search), 3).iter().all(|timing| timing.code == Some(0)));
}

fn exact() {
    install_peers();
    // The parts share no factor here, so PARI/GP is spared the gcd of making a fraction.
    let script = "z = (21361414 + I)^(2^24) * (1 - I); print(abs(imag(z)), \"/\", abs(real(z)))";
    let timings = race(&[search("--n 2^24 --count 1 --exact"), Program::pari("tail", script)], 1);
    let tail = timings[0].output.rsplit_once("atan(").unwrap().1;
    assert!(
        tail.trim_end().strip_suffix(')') == Some(timings[1].output.trim_end()),
        "the fractions differ"
    );
}

fn smooth() {
    for (terms, smallest) in (2..).zip([5, 18, 57, 192, 577, 2852, 5357, 34208, 54193, 390_112]) {
        let timings =
            race(&[search(&format!("smooth --terms {terms} --rank smallest-argument"))], 1);
        let best = timings[0].output.split("atan(1/").nth(1).unwrap();
        assert!(best.split(')').next().unwrap().parse::<u64>().unwrap() >= smallest);
    }
    let timings =
        race(&[search("smooth --terms 5 --max-prime 500 --max-large-prime 1e5 --max-arg 4e8")], 1);
    assert!(timings[0].output.contains("1.45719"));
}

fn shards() {
    let parts = ["1/1", "1/4", "2/4", "3/4", "4/4"];
    race(&parts.map(|part| search(&format!("smooth --terms 10 --max-arg 3e8 --shard {part}"))), 3);
}
