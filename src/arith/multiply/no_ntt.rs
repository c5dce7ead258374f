//! Stands in for the transform on processors without a kernel, where GMP does every product.

use rug::Integer;

#[derive(Clone, Copy, Debug)]
pub enum Kernel {}

impl Kernel {
    pub fn available() -> Vec<Self> {
        Vec::new()
    }

    pub fn name(self) -> &'static str {
        match self {}
    }
}

pub struct Spectrum(Kernel);

impl Spectrum {
    pub const MOST_SHARED_BITS: u64 = 0;

    pub fn new(kernel: Kernel, _: &Integer, _: u64) -> Self {
        Self(kernel)
    }

    pub fn serves(&self, _: u64) -> bool {
        match self.0 {}
    }
}

#[derive(Clone, Copy)]
#[expect(dead_code)]
pub enum Factor<'a> {
    Plain(&'a Integer),
    Transformed(&'a Spectrum),
}

pub fn sum_of_products(
    kernel: Kernel,
    _: [Factor<'_>; 2],
    _: Option<[Factor<'_>; 2]>,
    _: u64,
) -> Integer {
    match kernel {}
}

pub fn release_scratch() {}
