//! From an integer's bytes to signed digits.
//!
//! A digit is its b bits, read as a signed number, plus the bit below them. That bit is what the
//! digit before lost by being read as negative. So every digit is within ±2^(b−1), and none depends
//! on another. A row of eight digits takes b bytes.

use crate::arith::lanes::{ROUNDER, Row, Vectors};

/// A row is read from this many bytes, starting one byte before its own.
const WINDOW: usize = 32;

/// The two bits below a row's first digit are this far into its window.
const LEAD: u64 = 6;

/// The digits of a little-endian number, which are zero from some row on.
pub struct SignedDigits<'a> {
    bytes: &'a [u8],
    width: usize,
    /// The first and the last windows reach past the bytes. These are copies with zeros around.
    first: [u8; WINDOW],
    last: [u8; 2 * WINDOW],
    /// For each lane, the two 32-bit words of the window that hold its bits, and their shift.
    words: Row,
    shifts: Row,
}

impl<'a> SignedDigits<'a> {
    pub fn new(bytes: &'a [u8], digit_bits: u32) -> Self {
        let (mut first, mut last, kept) =
            ([0; WINDOW], [0; 2 * WINDOW], bytes.len().min(WINDOW - 1));
        first[1..=kept].copy_from_slice(&bytes[..kept]);
        last[WINDOW - kept..WINDOW].copy_from_slice(&bytes[bytes.len() - kept..]);
        let start = |lane: usize| LEAD + lane as u64 * u64::from(digit_bits);
        let words = Row::of_words(|lane| (start(lane) / 32) | ((start(lane) / 32 + 1) << 32));
        let shifts = Row::of_words(|lane| start(lane) % 32);
        Self { bytes, width: digit_bits as usize, first, last, words, shifts }
    }

    /// No row from this one on has a digit.
    pub fn rows(&self) -> usize {
        self.bytes.len() / self.width + 1
    }

    #[inline(always)]
    pub fn reader<L: Vectors>(&self, lanes: L) -> DigitCutter<'_, L> {
        let (power, sign) = ((1_u64 << 50) as f64, (1_u64 << (self.width - 1)) as f64);
        DigitCutter {
            lanes,
            bytes: self.bytes,
            width: self.width as u32,
            digits: self,
            words: self.words,
            shifts: self.shifts,
            mask: lanes.splat_word((4 << self.width) - 2),
            marks: lanes.splat(power + sign + 0.25),
            lift: lanes.splat(ROUNDER - power),
            drop: lanes.splat(ROUNDER + sign),
        }
    }

    /// The window that begins at byte `start`, or at −1, and is not wholly within the bytes.
    #[inline(always)]
    fn edge(&self, start: u32) -> &[u8; WINDOW] {
        let offset = (start as usize + WINDOW - self.bytes.len()).min(WINDOW);
        let last = self.last[offset..].first_chunk().expect("a whole window");
        if start == u32::MAX { &self.first } else { last }
    }
}

pub struct DigitCutter<'a, L: Vectors> {
    lanes: L,
    digits: &'a SignedDigits<'a>,
    // Copies, which the compiler can keep in registers.
    bytes: &'a [u8],
    width: u32,
    words: Row,
    shifts: Row,
    mask: L::Vector,
    marks: L::Vector,
    lift: L::Vector,
    drop: L::Vector,
}

impl<L: Vectors> DigitCutter<'_, L> {
    /// With its sign bit flipped, each field is written into the mantissa of 2^50, so that the bit
    /// below the digit counts 1/2. One more bit of 1/4 makes that round upward.
    #[inline(always)]
    pub fn read(&self, row: usize, part: usize) -> L::Vector {
        let (lanes, start) = (self.lanes, (row as u32 * self.width).wrapping_sub(1));
        let window = match self.bytes.get(start as usize..start as usize + WINDOW) {
            Some(window) => window.try_into().expect("a whole window"),
            None => self.digits.edge(start),
        };
        let picked = lanes.pick(window, lanes.load(&self.words, part));
        let shifted = lanes.shift_right(picked, lanes.load(&self.shifts, part));
        let marked = lanes.xor(lanes.and(shifted, self.mask), self.marks);
        lanes.sub(lanes.add(marked, self.lift), self.drop)
    }
}
