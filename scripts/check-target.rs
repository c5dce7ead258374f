//! The build script. It stops a build that cannot work with one error, instead of many from `src`.

fn main() {
    println!("cargo::rerun-if-changed=scripts/check-target.rs");
    if std::env::var("CARGO_CFG_TARGET_POINTER_WIDTH").is_ok_and(|width| width != "64") {
        println!(
            "cargo::error=machin needs a 64-bit target, since its arithmetic is on 64-bit limbs"
        );
    }
}
