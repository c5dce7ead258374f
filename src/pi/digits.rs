//! From enclosures of an irrational number to digits that are certain.

use std::time::{Duration, Instant};

use rug::Integer;

use super::Base;
use super::audit::{Audit, Stage};
use crate::arith::ball::Ball;
use crate::arith::magnitude::Magnitude;
use crate::arith::multiply::power;
use crate::arith::{low_bits, pages, radix};
use crate::error::Result;
use crate::progress::{Callback, Meter};

/// A retry is needed about once in 2^(this − 8) requests.
const FIRST_GUARD_BITS: u64 = 48;

pub type Phases = Vec<(&'static str, Duration)>;

/// `count` digits after the point, with `guard` bits to spare.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub count: usize,
    pub base: Base,
    pub round: bool,
    pub guard: u64,
}

impl Target {
    /// Decimals, truncated.
    pub fn new(count: u64) -> Self {
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        Self { count, base: Base::Decimal, round: false, guard: FIRST_GUARD_BITS }
    }

    /// The digits of the number that `enclose` gives to any precision, and how many attempts that
    /// took. An irrational number is on no boundary between digits, so some precision decides them.
    pub fn digits(
        mut self,
        audit: &Audit,
        progress: Callback<'_>,
        phases: &mut Phases,
        mut enclose: impl FnMut(Self, &mut Phases) -> Result<Ball>,
    ) -> Result<(String, u32)> {
        let mut attempts = 1;
        loop {
            let value = enclose(self, phases)?;
            let start = Instant::now();
            Meter::start(progress, "converting to digits");
            let text = self.signed(value, audit);
            audit.verdict()?;
            pages::release();
            phases.push(("conversion", start.elapsed()));
            match text {
                Some(text) => return Ok((text, attempts)),
                None => (self.guard, attempts) = (2 * self.guard, attempts + 1),
            }
        }
    }

    /// The number of bits after the point that an enclosure needs.
    pub fn precision(self) -> u64 {
        self.fraction_bits() + 4
    }

    fn signed(self, value: Ball, audit: &Audit) -> Option<String> {
        let is_negative = !value.is_positive()?;
        let mut size = if is_negative { -value } else { value };
        if self.round {
            let before_point = size.magnitude().exponent_above().max(0) as u64;
            size = size.add(&self.half_unit(), self.precision() + before_point + 2);
        }
        let mut text = self.certain(size, audit)?;
        if is_negative {
            text.insert(0, '-');
        }
        Some(text)
    }

    /// The number of bits after the point that fix the digits.
    fn fraction_bits(self) -> u64 {
        match self.base.bits_per_digit() {
            None => radix::fraction_bits(self.count, self.guard),
            Some(bits) => bits * self.count as u64 + self.guard,
        }
    }

    /// Half a unit of the last digit, which turns truncation into rounding.
    fn half_unit(self) -> Ball {
        let (one, count) = (Ball::from(Integer::from(1)), self.count as u64);
        match self.base.bits_per_digit() {
            None => one
                .div(&power(&Integer::from(5), count).into(), self.guard + 8)
                .times_power_of_two(-1 - count as i64),
            Some(bits) => one.times_power_of_two(-1 - (bits * count) as i64),
        }
    }

    /// A positive `value`, truncated, if every number in the ball gives the same digits.
    fn certain(self, value: Ball, audit: &Audit) -> Option<String> {
        let point = self.fraction_bits();
        let (lower, width) = value.into_range(point);
        let lower = lower.max(Integer::new());
        let kept = audit.is_on().then(|| lower.clone());
        let mut text = match self.base.bits_per_digit() {
            None if self.count > 0 => self.decimals(lower, width)?,
            bits => self.by_shifting(lower, width, bits.unwrap_or(0))?,
        };
        if let Some(bit) = audit.fault_at(Stage::Conversion) {
            text[bit as usize / 3 + 3] ^= 1;
        }
        let text = String::from_utf8(text).expect("digits");
        if let Some(lower) = kept {
            audit.check_conversion(&lower, point, &text, self.count as u64, self.base);
        }
        Some(text)
    }

    fn by_shifting(self, lower: Integer, width: Magnitude, digit_bits: u64) -> Option<Vec<u8>> {
        let point = self.fraction_bits();
        let dropped = (point - digit_bits * self.count as u64) as usize;
        let reach = Integer::from(1) << (width.exponent_above() + point as i64) as usize;
        let upper = (reach + &lower) >> dropped;
        (upper == lower >> dropped).then_some(())?;
        let mut text = upper.to_string_radix(self.base.radix() as i32).into_bytes();
        if self.count > 0 {
            text.splice(
                0..0,
                std::iter::repeat_n(b'0', (self.count + 1).saturating_sub(text.len())),
            );
            text.insert(text.len() - self.count, b'.');
        }
        Some(text)
    }

    fn decimals(self, lower: Integer, width: Magnitude) -> Option<Vec<u8>> {
        let point = self.fraction_bits();
        let whole = format!("{}.", Integer::from(&lower >> point as usize));
        let fraction = low_bits(&{ lower }, point);
        // Zeroed pages cost nothing until their digits are written.
        let mut text = vec![0; whole.len() + self.count];
        let (head, digits) = text.split_at_mut(whole.len());
        head.copy_from_slice(whole.as_bytes());
        radix::write_decimals(fraction, width, self.guard, digits).then_some(text)
    }
}
