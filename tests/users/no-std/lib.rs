//! Generated parsers need only `core` and `alloc`.

#![no_std]

#[path = "../grammars.rs"]
pub mod grammars;

/// This is a duplicate, and so an error, if anything brings in `std`.
#[cfg(not(any(test, feature = "miette")))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
