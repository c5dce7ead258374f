//! What the transform works on.

use bytemuck::{Pod, Zeroable};

/// One coefficient, as its residues modulo the four primes.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub struct Point(pub [f64; 4]);
