use crate::support::{assert_near, fed, json, of_terms, shell, texts, words};

#[test]
fn two_terms_give_stormers_four() {
    let out = words("search smooth --terms 2 --count all --format compact").ok();
    assert_eq!(
        out,
        "4[5] - [239] = pi/4\n2[3] + [7] = pi/4\n2[2] - [7] = pi/4\n[2] + [3] = pi/4\n"
    );
}

#[test]
fn reaches_the_known_smallest_arguments() {
    for (terms, smallest) in
        [(2, 5), (3, 18), (4, 57), (5, 192), (6, 577), (7, 2852), (8, 5357), (9, 34208)]
    {
        let found = json(&format!(
            "search smooth --terms {terms} --rank smallest-argument --max-prime 500 --max-arg 2e6"
        ));
        assert_eq!(of_terms(&found[0], "argument")[0], format!("1/{smallest}"));
    }
    assert_near(&json("search smooth --terms 4")[0]["lehmer"], 1.58604, 5e-6);
}

/// Both formulas are from machin-like.org. In the first, 5 occurs only beside 197.
#[test]
fn large_primes_and_half_integers_reach_more_formulas() {
    let finds = |options: &str, arguments: &[&str]| {
        let found = json(&format!("search smooth --max-arg 5000 --count all {options}"));
        found.iter().any(|object| of_terms(object, "argument") == arguments)
    };
    let companion = ["1/5", "1/577", "1/1393"];
    assert!(finds("--terms 3 --max-prime 13 --max-large-prime 200", &companion));
    assert!(!finds("--terms 3 --max-prime 200", &companion));
    assert!(finds(
        "--terms 4 --max-prime 300 --half-integers",
        &["1/57", "1/239", "2/1511", "1/4443"]
    ));
}

#[test]
fn merged_shards_equal_the_whole() {
    for (terms, rank, count, format) in [
        (2, "lehmer", "all", "text"),
        (3, "lehmer", "all", "csv"),
        (5, "smallest-argument", "7", "json"),
    ] {
        let search = format!(
            "search smooth --terms {terms} --max-prime 200 --max-arg 1e5 --rank {rank} --count {count} --format {format}"
        );
        let shards: Vec<String> =
            (1..=5).map(|index| words(&format!("{search} --shard {index}/5")).ok()).collect();
        let merged = fed(
            &["rewrite", "--sort", rank, "--count", count, "--format", format],
            shards.concat(),
        );
        assert_eq!(merged.ok(), words(&format!("{search} --threads 3")).ok());
    }
}

#[test]
fn shards_do_not_overlap_and_are_of_like_size() {
    let search = "search smooth --terms 4 --max-prime 300 --max-arg 1e4 --count all";
    let whole = json(search).len();
    let sizes: Vec<usize> =
        (1..=3).map(|index| json(&format!("{search} --shard {index}/3")).len()).collect();
    assert_eq!(sizes.iter().sum::<usize>(), whole);
    assert!(sizes.iter().all(|&size| 6 * size > whole), "{sizes:?}");
}

#[test]
fn a_search_cut_short_prints_the_best_so_far() {
    let endless = "search smooth --terms 6 --max-arg 1e12 --format json";
    let run = words(&format!("{endless} --time-limit 1")).exits(0).says("cut short");
    assert!(!texts(&run.json(), "formula").is_empty());
    let here = tempfile::tempdir().unwrap();
    let interrupted =
        shell(&format!("timeout --preserve-status -s INT 2 machin {endless}"), here.path());
    fed(&["verify"], interrupted.exits(130).says("cut short").out).exits(0);
}

#[test]
fn bad_bounds_are_refused() {
    for (options, cause) in [
        ("--terms 1", "at least 2"),
        ("--terms 40", "limit"),
        ("--terms 3 --max-arg 1e15", "limit"),
        ("--terms 3 --max-prime 1e9", "limit"),
        ("--terms 3 --shard 0/4", "no shard 0"),
        ("--terms 3 --shard 5/4", "no shard 5"),
        ("--terms 3 --count 0", "at least 1"),
    ] {
        words(&format!("search smooth {options}")).refuses(cause);
    }
    for options in ["--max-prime 0", "--max-arg 0", "--max-arg 1 --half-integers"] {
        assert_eq!(words(&format!("search smooth --terms 3 {options}")).ok(), "");
    }
}
