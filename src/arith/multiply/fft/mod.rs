//! Integer products by a complex floating-point transform, for sizes that fit in the cache.
//!
//! An integer is cut into 2N signed digits of 11 to 20 bits. Digits j and N + j are the real and the
//! imaginary part of point j, so a product modulo x^N − i is that of the integers modulo x^2N + 1:
//! a right-angle convolution. Its coefficients are rounded to integers, and only if a proved bound
//! on their error is below 1/2.

mod complex;
mod pack;
mod passes;
mod plan;
mod shape;
#[cfg(test)]
mod tests;
mod twiddles;
mod unpack;

pub use plan::Plan;
pub use shape::Shape;
