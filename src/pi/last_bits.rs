//! The spot check of a value of π: its last bits are extracted again.

use super::bellard::{self, Bits};
use crate::arith::ball::Ball;
use crate::arith::lanes;
use crate::checkpoint::{Part, Store};
use crate::digits::plan::{Context, Plan};
use crate::error::Result;
use crate::progress::{Callback, Meter};

/// How many of the last bits are compared.
const COMPARED_BITS: u64 = 64;

/// `pi` came from `plan`, and has at least `precision` bits after the point.
pub fn check(plan: &dyn Plan, pi: &Ball, precision: u64, context: Context<'_>) -> Result<()> {
    let Context { audit, store, progress } = context;
    let part = store.part(|| format!("checked-{}-{precision}", Store::digest(&plan.source())));
    let checked = part.or_work(|| {
        let failure = "the last bits are not those that digit extraction gives";
        audit.require(failure, || agree(pi, precision, progress));
        audit.verdict().map(|()| precision)
    });
    checked.map(drop)
}

fn agree(pi: &Ball, precision: u64, progress: Callback<'_>) -> bool {
    let certain = precision.min((-pi.radius().exponent_above()).max(0) as u64);
    let length = certain.min(COMPARED_BITS);
    let meter = Meter::start(progress, "spot check");
    let advance = |share: f64| meter.advance(share);
    let bits =
        bellard::bits_after(lanes::chosen(), certain - length, length, &Part::NONE, &advance);
    let Bits { value, point, .. } = bits.expect("nothing is saved");
    let difference = pi.scaled_midpoint(certain as i64) - (value >> (point - length) as usize);
    // Each side has its error and its rounding, of one unit each.
    difference.keep_signed_bits(length as u32).abs() <= 4
}
