//! Processors without a kernel.

use super::traits::Task;

#[derive(Clone, Copy, Debug)]
pub enum Kernel {}

impl Kernel {
    pub fn available() -> Vec<Self> {
        Vec::new()
    }

    pub fn name(self) -> &'static str {
        match self {}
    }

    pub fn run<T: Task>(self, _: T) -> T::Output {
        match self {}
    }
}
