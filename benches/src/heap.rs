//! Keeps glibc's allocator from charging one parser for memory that another freed.

use std::env;
use std::hint::black_box;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

const SETTINGS: [(&str, &str); 4] = [
    ("MALLOC_TRIM_THRESHOLD_", "4294967296"),
    ("MALLOC_TOP_PAD_", "67108864"),
    // The most that every glibc accepts. The next setting covers larger blocks.
    ("MALLOC_MMAP_THRESHOLD_", "33554432"),
    ("MALLOC_MMAP_MAX_", "0"),
];

/// Makes freed memory stay in the process: faulting it in again can halve a parser's speed.
///
/// glibc reads its settings at start-up, so this restarts the program with them, unless the user
/// has set any. Call it first.
pub fn keep_freed_memory() -> io::Result<()> {
    if SETTINGS.iter().any(|(name, _)| env::var_os(name).is_some()) {
        return Ok(());
    }
    Err(Command::new(env::current_exe()?).args(env::args_os().skip(1)).envs(SETTINGS).exec())
}

/// Finishes the work of a drop: glibc merges small freed blocks only at the next large request.
pub fn settle() {
    drop(black_box(Vec::<u8>::with_capacity(1 << 20)));
}
