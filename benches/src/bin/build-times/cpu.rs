//! CPU time, which is steadier than the clock on a shared machine. Linux only.

use crate::Result;

/// The kernel's `USER_HZ`.
const TICKS_PER_SECOND: f64 = 100.0;

/// User and system seconds of all children that have been waited for, and of their children.
pub fn children_seconds() -> Result<f64> {
    let stat = std::fs::read_to_string("/proc/self/stat")
        .map_err(|e| format!("cannot read /proc/self/stat: {e}"))?;
    let ticks = children_ticks(&stat).ok_or("cannot make sense of /proc/self/stat")?;
    Ok(ticks as f64 / TICKS_PER_SECOND)
}

/// The sum of fields 16 and 17. Field 2 is a name in parentheses, which may hold spaces.
fn children_ticks(stat: &str) -> Option<u64> {
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace().skip(13);
    let mut next = || fields.next()?.parse::<u64>().ok();
    Some(next()? + next()?)
}

#[test]
fn reads_past_an_odd_program_name() {
    let stat = "1 (a) b) R 4 5 6 7 8 9 10 11 12 13 14 15 1600 17 18";
    assert_eq!(children_ticks(stat), Some(1617));
}
