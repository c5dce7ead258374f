//! Floating-point vector lanes, with the instruction set chosen at run time.
//!
//! A kernel is one instruction set. Its file implements the [`traits`], and everything else is
//! written once over those.

#[cfg_attr(all(unix, target_arch = "x86_64"), path = "x86.rs")]
#[cfg_attr(all(unix, target_arch = "aarch64", target_endian = "little"), path = "neon.rs")]
#[cfg_attr(
    not(all(
        unix,
        any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))
    )),
    path = "none.rs"
)]
mod kernel;
mod paired;
mod scalar;
mod traits;

use std::sync::LazyLock;

pub use kernel::Kernel;
pub use scalar::Scalar;
pub use traits::{Lanes, Narrow, Point, PointLanes, ROUNDER, Row, Task, Vectors, Wide};

static CHOSEN: LazyLock<Option<Kernel>> = LazyLock::new(|| {
    let wanted = std::env::var("MACHIN_KERNEL").unwrap_or_default().to_lowercase();
    if wanted == "gmp" {
        return None;
    }
    let kernels = Kernel::available();
    kernels.iter().find(|kernel| kernel.name() == wanted).or(kernels.first()).copied()
});

/// The fastest kernel of this processor, unless the environment names another.
pub fn chosen() -> Option<Kernel> {
    *CHOSEN
}

/// Runs plain code with the chosen kernel's instructions, as far as it is inlined into `work`.
pub fn with_best_instructions<T>(work: impl FnOnce() -> T) -> T {
    struct Plain<F>(F);

    impl<T, F: FnOnce() -> T> Task for Plain<F> {
        type Output = T;

        #[inline(always)]
        fn run<L: Vectors>(self, _: L) -> T {
            self.0()
        }
    }

    match chosen() {
        Some(kernel) => kernel.run(Plain(work)),
        None => work(),
    }
}

/// What multiplies large numbers here: `avx512`, `avx2`, `neon` or `gmp`.
pub fn kernel_name() -> &'static str {
    chosen().map_or("gmp", Kernel::name)
}
