//! Peak memory, sampled while a build runs. Linux only.

use std::fs;
use std::path::Path;

/// The most bytes that any process has had so far, of those that run in this folder.
pub fn peak_in(folder: &Path) -> u64 {
    let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
    let peak = |process: fs::DirEntry| {
        let process = process.path();
        if fs::read_link(process.join("cwd")).ok()? != folder {
            return None;
        }
        high_water_mark(&fs::read_to_string(process.join("status")).ok()?)
    };
    processes.filter_map(peak).max().unwrap_or(0)
}

fn high_water_mark(status: &str) -> Option<u64> {
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

#[test]
fn sees_memory_that_was_freed() {
    drop(std::hint::black_box(vec![1u8; 100_000_000]));
    assert!(peak_in(&std::env::current_dir().unwrap()) >= 100_000_000);
}
