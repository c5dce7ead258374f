//! Values as the bytes of a part. `docs/checkpoints.md` has the format, which must stay readable.

use std::io::{self, Write};

use rug::Integer;
use rug::integer::Order;

use crate::arith::ball::Ball;
use crate::arith::magnitude::Magnitude;

pub trait Put {
    fn put(&self, out: &mut dyn Write) -> io::Result<()>;
}

pub trait Take: Sized {
    /// Takes a value off the front of `bytes`; none if they do not hold one.
    fn take(bytes: &mut &[u8]) -> Option<Self>;
}

impl<T: Put + ?Sized> Put for &T {
    fn put(&self, out: &mut dyn Write) -> io::Result<()> {
        (**self).put(out)
    }
}

impl Put for u64 {
    fn put(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.to_le_bytes())
    }
}

impl Take for u64 {
    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self::from_le_bytes(bytes.split_off(..8)?.try_into().ok()?))
    }
}

impl Put for u128 {
    fn put(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.to_le_bytes())
    }
}

impl Take for u128 {
    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self::from_le_bytes(bytes.split_off(..16)?.try_into().ok()?))
    }
}

fn take_counted<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = usize::try_from(u64::take(bytes)?).ok()?;
    bytes.split_off(..length)
}

impl Put for String {
    fn put(&self, out: &mut dyn Write) -> io::Result<()> {
        (self.len() as u64).put(out)?;
        out.write_all(self.as_bytes())
    }
}

impl Take for String {
    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Self::from_utf8(take_counted(bytes)?.to_vec()).ok()
    }
}

impl Put for Integer {
    fn put(&self, out: &mut dyn Write) -> io::Result<()> {
        const LIMBS_AT_A_TIME: usize = 1 << 14;
        (u64::from(self.is_negative()), size_of_val(self.as_limbs()) as u64).put(out)?;
        self.as_limbs().chunks(LIMBS_AT_A_TIME).try_for_each(|limbs| {
            let words: Vec<_> = limbs.iter().map(|limb| limb.to_le_bytes()).collect();
            out.write_all(words.as_flattened())
        })
    }
}

impl Take for Integer {
    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let is_negative = u64::take(bytes)? != 0;
        let magnitude = Self::from_digits(take_counted(bytes)?, Order::Lsf);
        Some(if is_negative { -magnitude } else { magnitude })
    }
}

impl Put for Magnitude {
    fn put(&self, out: &mut dyn Write) -> io::Result<()> {
        let (mantissa, exponent) = self.parts();
        (mantissa.to_bits(), exponent as u64).put(out)
    }
}

impl Take for Magnitude {
    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (mantissa, exponent) = <(u64, u64)>::take(bytes)?;
        Some(Self::new(f64::from_bits(mantissa), exponent as i64))
    }
}

impl Put for Ball {
    fn put(&self, out: &mut dyn Write) -> io::Result<()> {
        let (mantissa, exponent) = self.midpoint_parts();
        (mantissa, exponent as u64, self.radius()).put(out)
    }
}

impl Take for Ball {
    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (mantissa, exponent, radius) = <(Integer, u64, Magnitude)>::take(bytes)?;
        Some(Self::from(mantissa).times_power_of_two(exponent as i64).widened(radius))
    }
}

impl<T: Put> Put for Vec<T> {
    fn put(&self, out: &mut dyn Write) -> io::Result<()> {
        (self.len() as u64).put(out)?;
        self.iter().try_for_each(|item| item.put(out))
    }
}

impl<T: Take> Take for Vec<T> {
    fn take(bytes: &mut &[u8]) -> Option<Self> {
        (0..u64::take(bytes)?).map(|_| T::take(bytes)).collect()
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt),*) => {
        impl<$($name: Put),*> Put for ($($name,)*) {
            fn put(&self, out: &mut dyn Write) -> io::Result<()> {
                $(self.$index.put(out)?;)*
                Ok(())
            }
        }

        impl<$($name: Take),*> Take for ($($name,)*) {
            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(($($name::take(bytes)?,)*))
            }
        }
    };
}

tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);
