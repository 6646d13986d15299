//! Puts a log's steps in the order of the text, in linear time.
//!
//! A rewritten grammar learns of some nodes late. Below, `(` opens a node and `)` closes one.
//!
//! ```text
//!                 before                     after          because
//! checkpoint      * a b, and then `(` at *   ( a b          only `b` settled the choice
//! rewind          (a) <(()> b)               (() (a) b)     `(a)` turned out to be a left corner
//! early close     (a ! (b)                   (a (b))        `!` closes with the next node
//! ```
//!
//! Most rewinds are just `<(>`, a wrap. Most logs have only wraps and checkpoints, which `assemble`
//! reads as they are, so they need none of these passes.

use alloc::vec::Vec;

use super::element::Tag;
use super::step::LogStep;

/// The steps that belong at checkpoints, as a linked list for each. A link counts from 1.
#[derive(Default)]
pub(super) struct Late {
    /// For each checkpoint, its last step.
    lasts: Vec<usize>,
    /// Each with the one before it.
    steps: Vec<(LogStep, usize)>,
}

impl Late {
    #[inline]
    pub fn add_checkpoint(&mut self) -> usize {
        self.lasts.push(0);
        self.lasts.len() - 1
    }

    #[inline]
    pub fn push(&mut self, checkpoint: usize, step: LogStep) {
        self.steps.push((step, self.lasts[checkpoint]));
        self.lasts[checkpoint] = self.steps.len();
    }

    /// As [`end_with_wrap`], for the steps of a checkpoint.
    pub fn end_with_wrap(&mut self, checkpoint: usize) -> bool {
        let last = self.steps.len();
        let [.., (LogStep::REWIND, before), (LogStep::OPEN, link)] = self.steps[..] else {
            return false;
        };
        let is_wrap = self.lasts[checkpoint] == last && link == last - 1;
        if is_wrap {
            self.steps.truncate(last - 2);
            self.lasts[checkpoint] = before;
            self.push(checkpoint, LogStep::WRAP);
        }
        is_wrap
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn checkpoints(&self) -> usize {
        self.lasts.len()
    }

    /// The steps of a checkpoint, the last first.
    #[inline]
    pub fn backwards(&self, checkpoint: usize) -> impl Iterator<Item = LogStep> {
        let mut link = self.lasts[checkpoint];
        core::iter::from_fn(move || {
            let &(step, before) = self.steps.get(link.wrapping_sub(1))?;
            link = before;
            Some(step)
        })
    }

    /// Replaces each checkpoint by its steps.
    pub fn merge(self, steps: &mut Vec<LogStep>) {
        if self.lasts.is_empty() {
            return;
        }
        let mut merged = Vec::with_capacity(steps.len() + self.steps.len());
        let mut checkpoint = self.checkpoints();
        for &step in steps.iter().rev() {
            if step == LogStep::CHECKPOINT {
                checkpoint -= 1;
                merged.extend(self.backwards(checkpoint));
            } else {
                merged.push(step);
            }
        }
        merged.reverse();
        *steps = merged;
    }
}

/// If the last steps are a rewind that has only opened a node, makes a wrap of them.
#[inline]
pub(super) fn end_with_wrap(steps: &mut Vec<LogStep>) -> bool {
    let [.., rewind @ LogStep::REWIND, LogStep::OPEN] = &mut steps[..] else { return false };
    *rewind = LogStep::WRAP;
    steps.pop();
    true
}

/// Writes each wrap as the rewind that it is short for.
pub(super) fn expand_wraps(steps: &mut Vec<LogStep>) {
    let mut read = steps.len();
    let mut write = read + 2 * steps.iter().filter(|step| **step == LogStep::WRAP).count();
    steps.resize(write, LogStep::OPEN);
    while read < write {
        read -= 1;
        if steps[read] == LogStep::WRAP {
            write -= 3;
            steps[write..write + 3].copy_from_slice(&[
                LogStep::REWIND,
                LogStep::OPEN,
                LogStep::FORWARD,
            ]);
        } else {
            write -= 1;
            steps[write] = steps[read];
        }
    }
}

/// Turns each `CloseWithChild` into a `Close` after the node that follows it.
pub(super) fn close_with_children(steps: &mut Vec<LogStep>) {
    // For each open node, its alternative if it closes with its child.
    let mut open: Vec<Option<u32>> = Vec::new();
    let mut write = 0;
    for read in 0..steps.len() {
        let step = steps[read];
        if let Some(alternative) = step.early_close() {
            open.pop();
            open.push(Some(alternative));
            continue;
        }
        steps[write] = step;
        write += 1;
        if step == LogStep::OPEN {
            open.push(None);
        } else if step.closes() {
            open.pop();
            while let Some(Some(alternative)) = open.pop_if(|node| node.is_some()) {
                steps[write] = LogStep::of(Tag::Alternative(alternative));
                write += 1;
            }
        }
    }
    steps.truncate(write);
}

/// Moves what stands between each `Rewind` and its `Forward` before the node that precedes it.
///
/// It reads backwards, and parks such steps until it has passed the start of that node. Steps only
/// ever wait, so the writing never overtakes the reading.
pub(super) fn apply_rewinds(steps: &mut Vec<LogStep>) {
    // For each node that is being passed: the steps that go before it, and then `None`.
    let mut parked: Vec<Option<LogStep>> = Vec::new();
    let (mut read, mut write) = (steps.len(), steps.len());
    let mut rewinds = 0usize;
    while read > 0 {
        read -= 1;
        let step = steps[read];
        match (step, rewinds) {
            (LogStep::FORWARD, 0) => rewinds = 1,
            (LogStep::REWIND, 0 | 1) => rewinds = 0,
            (_, 1..) => {
                rewinds += usize::from(step == LogStep::FORWARD);
                rewinds -= usize::from(step == LogStep::REWIND);
                parked.push(Some(step));
            }
            (_, 0) => {
                write -= 1;
                steps[write] = step;
                if step.closes() {
                    parked.push(None);
                } else if step == LogStep::OPEN {
                    parked.pop();
                    while let Some(&Some(waiting)) = parked.last() {
                        parked.pop();
                        steps[read] = waiting;
                        read += 1;
                    }
                }
            }
        }
    }
    steps.drain(..write);
}

/// Whether steps with no rewinds but wraps make one node, with nothing before or after it.
pub(super) fn is_one_node(steps: &[LogStep]) -> bool {
    let [LogStep::OPEN, rest @ ..] = steps else { return false };
    let mut depth = 1usize;
    for &step in rest {
        if depth == 0 && step != LogStep::WRAP {
            return false;
        }
        depth += usize::from(matches!(step, LogStep::OPEN | LogStep::WRAP));
        depth -= usize::from(step.closes());
    }
    depth == 0
}

/// Makes the steps those of one node, whatever recovery has done to them.
pub(super) fn enclose_in_root(steps: &mut Vec<LogStep>) {
    // Text that was skipped before the root or after it belongs to the root.
    let is_kept = |step: &LogStep| *step != LogStep::SKIPPED;
    if let Some(first) = steps.iter().position(is_kept) {
        steps[..=first].rotate_right(1);
    }
    if let Some(last) = steps.iter().rposition(is_kept) {
        steps[last..].rotate_left(1);
    }
    let (mut depth, mut lowest, mut outside) = (0isize, 0isize, 0usize);
    for &step in steps.iter() {
        outside += usize::from(depth <= 0);
        depth += isize::from(step == LogStep::OPEN) - isize::from(step.closes());
        lowest = lowest.min(depth);
    }
    if (depth, outside) != (0, 1) || steps[0] != LogStep::OPEN {
        let opens = lowest.unsigned_abs() + 1;
        steps.splice(..0, core::iter::repeat_n(LogStep::OPEN, opens));
        steps.resize(steps.len() + depth.abs_diff(lowest) + 1, LogStep::of(Tag::Error));
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;

    /// `(` opens, `)` closes, `!` closes an error, `<` rewinds, `>` goes forward, `^` wraps and `?` is skipped.
    fn step(sign: char) -> LogStep {
        match sign {
            '(' => LogStep::OPEN,
            ')' => LogStep::of(Tag::Alternative(0)),
            '!' => LogStep::of(Tag::Error),
            '<' => LogStep::REWIND,
            '>' => LogStep::FORWARD,
            '?' => LogStep::SKIPPED,
            '^' => LogStep::WRAP,
            letter => LogStep::of(Tag::MissingToken(letter as u16)),
        }
    }

    fn run(pass: fn(&mut Vec<LogStep>), text: &str) -> String {
        let mut steps = text.chars().map(step).collect();
        pass(&mut steps);
        steps.iter().map(|&own| ('!'..='z').find(|&sign| step(sign) == own).unwrap()).collect()
    }

    #[test]
    fn a_wrap_is_short_for_a_rewind() {
        assert_eq!(run(expand_wraps, "(a)^b)^c)"), "(a)<(>b)<(>c)");
    }

    #[test]
    fn rewinds_go_before_the_last_node() {
        assert_eq!(run(apply_rewinds, "(a)<(>b(c))<((>d)e)"), "((((a)b(c))d)e)");
        assert_eq!(run(apply_rewinds, "(a)?<(><()>b)"), "(()(a)?b)");
        assert_eq!(run(apply_rewinds, "(a)<(()<(>)>b)"), "((())(a)b)");
    }

    #[test]
    fn all_steps_end_up_in_one_root() {
        let cases = [("??(a)?", "(??a?)"), ("", "(!"), ("?", "(?!"), ("(a)(b)", "((a)(b)!")];
        for (steps, enclosed) in cases.into_iter().chain([("((a", "(((a!!!"), ("a)", "((a)!")]) {
            assert_eq!(run(enclose_in_root, steps), enclosed);
        }
    }
}
