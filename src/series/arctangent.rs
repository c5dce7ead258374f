//! The arctangent or atanh of any argument, as one series or a short sum of them.

use std::sync::atomic::{AtomicU64, Ordering};

use rug::Integer;

use super::audit::Audit;
use super::recurrences::{self, Splitting};
use super::tangent::{Series, largest_argument};
use super::{Method, gregory, split};
use crate::arith::ball::Ball;
use crate::arith::direction::Direction;
use crate::arith::family::Family;
use crate::arith::fraction::Fraction;
use crate::arith::multiply::multiply;
use crate::arith::{bits, log2};
use crate::checkpoint::Part;
use crate::error::Result;
use crate::formula::Argument;

/// Splitting one series beats the bit-burst method while its numbers, b^(2·terms), stay within
/// this multiple of the precision.
const MOST_EXPANSION: f64 = 5.0;

/// Denominators past this length are too long for the term-by-term series to be worth keeping.
const MOST_GREGORY_BITS: u64 = 1 << 12;

/// The bit-burst method loses a few bits in each of its at most 40 steps.
const BURST_GUARD_BITS: u64 = 128;

/// The cost of the bit-burst method, in the units of [`Recurrence::cost`](split::Recurrence::cost).
const BURST_COST: f64 = 30.0;

/// An argument longer than this, and than this share of the precision, is better cut short than raised
/// to powers: a few terms of its series would be far longer than the result.
const LONG_ARGUMENT_BITS: u64 = 1 << 16;
const LONG_ARGUMENT_SHARE: u64 = 16;

/// How the series for an argument are chosen.
#[derive(Clone, Copy)]
pub struct Way {
    pub family: Family,
    pub method: Method,
    /// Whether to take other series than the method's own, as a check needs.
    pub is_second: bool,
}

/// Evaluates arctangents to an absolute error near 2^-`precision`.
pub struct Evaluator<'a> {
    pub way: Way,
    pub precision: u64,
    /// Told each share of the work that is done.
    pub advance: &'a (dyn Fn(f64) + Sync),
    pub audit: &'a Audit,
    /// The number of terms summed so far.
    pub length: AtomicU64,
}

/// The length of the numbers in the series of `x` over the precision, unless that is too great.
fn expansion(x: &Fraction) -> Option<f64> {
    let (top, bottom) = (log2(x.numerator()), log2(x.denominator()));
    (bottom <= MOST_EXPANSION * (bottom - top)).then(|| bottom / (bottom - top))
}

impl Way {
    /// Whether one series is the best way to the angle of `argument`, at this `precision`.
    pub fn is_single(self, argument: &Argument, precision: u64) -> bool {
        argument.fraction().is_some_and(|x| {
            let is_short = self.method == Method::Gregory && x.height() <= MOST_GREGORY_BITS;
            !x.is_zero()
                && x.height() <= LONG_ARGUMENT_BITS.max(precision / LONG_ARGUMENT_SHARE)
                && x.to_f64().abs() < largest_argument(self.family)
                && (is_short || expansion(x).is_some())
        })
    }

    /// That series, for |`argument`|.
    fn single_series(self, argument: &Argument, precision: u64) -> Option<Series> {
        let x = argument.fraction().filter(|_| self.is_single(argument, precision))?;
        Some(Series::new(self.family, x.numerator().clone().abs(), x.denominator().clone()))
    }

    /// What is split; none if the method goes term by term.
    fn splitting(self, series: &Series) -> Option<Splitting> {
        // With a long power of two for b, as in the bit-burst method, Gregory's series only shifts.
        const LONG_SHIFT: u64 = 24;
        let down = &series.denominator_square;
        let is_plain = self.method == Method::Split || (down.odd == 1 && down.shift >= LONG_SHIFT);
        let choice = if is_plain != self.is_second {
            recurrences::gregory
        } else {
            recurrences::accelerated
        };
        (self.method != Method::Gregory).then(|| choice(series))
    }

    /// Roughly the time of the arctangent, to compare plans and to share out progress.
    pub fn cost(self, argument: &Argument) -> f64 {
        if let Some(x) = argument.fraction().filter(|x| x.height() > LONG_ARGUMENT_BITS) {
            return expansion(x).unwrap_or(BURST_COST);
        }
        self.single_series(argument, 0).map_or(BURST_COST, |series| {
            let splitting = self.splitting(&series);
            splitting.map_or(series.bits_per_term().recip(), |each| each.recurrence.cost())
        })
    }
}

impl Evaluator<'_> {
    /// `part` holds the work so far.
    pub fn atan(&self, argument: &Argument, part: &Part<'_>) -> Result<Ball> {
        let Some(series) = self.way.single_series(argument, self.precision) else {
            return self.bit_burst(argument, part);
        };
        let magnitude = self.sum(&series, self.way, 1.0, part)?;
        Ok(if argument.fraction().is_some_and(Fraction::is_negative) {
            -magnitude
        } else {
            magnitude
        })
    }

    fn sum(&self, series: &Series, way: Way, share: f64, part: &Part<'_>) -> Result<Ball> {
        let (precision, advance) = (self.precision, |done: f64| (self.advance)(share * done));
        let Some(Splitting { recurrence, cancelled_twos }) = way.splitting(series) else {
            self.length.fetch_add(series.length(precision), Ordering::Relaxed);
            return gregory::sum(series, precision, part, &advance);
        };
        self.length.fetch_add(recurrence.length(precision), Ordering::Relaxed);
        let sum = split::sum(&recurrence, precision, part, &advance)?;
        let sum = sum.times(&multiply(&series.numerator, &series.denominator));
        Ok(sum
            .divided(precision, self.audit, &advance)
            .times_power_of_two(-(cancelled_twos as i64)))
    }

    /// An angle, and what is left of that of `argument` without it, which is within ±1/2 or so.
    fn coarse_angle(&self, argument: &Argument, share: f64) -> Result<(Ball, Direction)> {
        let working = self.precision + BURST_GUARD_BITS;
        let (cotangent, (steps, rest)) = match argument.fraction() {
            Some(x) if self.way.family == Family::Hyperbolic => (3, without_powers_of_two(x)),
            _ => (4, without_quarters(argument.direction(working), working)),
        };
        if steps == 0 {
            return Ok((Ball::from(Integer::new()), rest));
        }
        let series = Series::new(self.way.family, Integer::from(1), Integer::from(cotangent));
        let step = self.sum(&series, self.way, share, &Part::NONE)?;
        Ok((step.mul(&Integer::from(steps).into(), working), rest))
    }

    /// Turns the argument's direction back to the real axis in steps of atan(a/2^m). Each m is twice
    /// the last, so a longer numerator always comes with a shorter series.
    fn bit_burst(&self, argument: &Argument, part: &Part<'_>) -> Result<Ball> {
        const STEPS_PER_SAVE: u32 = 2;
        let working = self.precision + BURST_GUARD_BITS;
        // A check takes other steps, which is cheaper than another series for the same ones.
        let (way, first) =
            (Way { is_second: false, ..self.way }, if self.way.is_second { 5 } else { 4 });
        let share = 1.0 / f64::from(working.ilog2());
        let (mut known, (mut total, mut rest)) = match part.load::<(u64, Ball, Ball, Ball)>() {
            Some((known, total, re, im)) => (known, (total, Direction { re, im })),
            None => (first, self.coarse_angle(argument, share)?),
        };
        (self.advance)(share * f64::from((known / 4).ilog2()));
        while 3 * known <= 2 * working {
            if known.ilog2().is_multiple_of(STEPS_PER_SAVE) {
                part.save(&(known, &total, &rest.re, &rest.im))?;
            }
            let slope = rest.im.div(&rest.re, known + 16).scaled_midpoint(known as i64);
            if bits(&slope) > 1 {
                let (top, bottom) = (slope.clone().abs(), Integer::from(1) << known as usize);
                let back = Direction::new(
                    Ball::from(Integer::from(1)),
                    Ball::from(-slope.clone()).times_power_of_two(-(known as i64)),
                );
                let step =
                    self.sum(&Series::new(way.family, top, bottom), way, share, &Part::NONE)?;
                total = total.add(&if slope.is_negative() { -step } else { step }, working);
                rest = rest.plus_in(way.family, &back, working);
            }
            known *= 2;
        }
        // Both atan t and atanh t are within |t|³ of t.
        let last = rest.im.div(&rest.re, working);
        Ok(total.add(&last, working).widened(last.magnitude().power(3)))
    }
}

/// How many times atan(1/4) is taken off `rest`, and what is left.
fn without_quarters(mut rest: Direction, precision: u64) -> (i64, Direction) {
    let mut steps = 0;
    while rest.im.magnitude().exponent_above() >= rest.re.magnitude().exponent_above() - 1 {
        let sign = if rest.im.midpoint_is_negative() { -1 } else { 1 };
        // atan(1/4) is less than any angle that gets here, so the steps never overshoot.
        rest = rest.plus(&Direction::with_slope(&Fraction::new(-sign, 4)), precision);
        steps += sign;
    }
    (steps, rest)
}

/// How many times atanh(1/3) = ½·log 2 is taken off atanh `x`, and what is left.
fn without_powers_of_two(x: &Fraction) -> (i64, Direction) {
    let ratio = x.exp_of_double_atanh();
    let steps = (log2(ratio.numerator()) - log2(ratio.denominator())).round() as i64;
    let top = Integer::from(ratio.numerator() << (-steps).max(0) as usize);
    let bottom = Integer::from(ratio.denominator() << steps.max(0) as usize);
    (steps, Direction::new(Integer::from(&top + &bottom).into(), (top - bottom).into()))
}
