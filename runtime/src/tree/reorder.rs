//! Puts a log's steps in the order of the text, in linear time.

use alloc::vec::Vec;

use super::element::Number;

#[derive(Clone, Copy)]
#[repr(align(4))]
pub(super) enum Step {
    Open,
    Wrap,
    Close(Number),
    CloseWithChild(Number),
    CloseMissing(Number),
    CloseError,
    Token(u16),
    MissingToken(u16),
    Skipped(u16),
    Checkpoint,
    Rewind,
    Forward,
}

impl Step {
    fn closes(self) -> bool {
        matches!(self, Self::Close(_) | Self::CloseMissing(_) | Self::CloseError)
    }
}

/// The steps that belong at checkpoints, as a linked list for each. A link counts from 1.
#[derive(Default)]
pub(super) struct Late {
    /// For each checkpoint, its last step.
    lasts: Vec<usize>,
    /// Each with the one before it.
    steps: Vec<(Step, usize)>,
}

impl Late {
    #[inline]
    pub fn add_checkpoint(&mut self) -> usize {
        self.lasts.push(0);
        self.lasts.len() - 1
    }

    #[inline]
    pub fn push(&mut self, checkpoint: usize, step: Step) {
        self.steps.push((step, self.lasts[checkpoint]));
        self.lasts[checkpoint] = self.steps.len();
    }

    /// Replaces each checkpoint by its steps.
    pub fn merge(self, steps: Vec<Step>) -> Vec<Step> {
        if self.lasts.is_empty() {
            return steps;
        }
        let mut merged = Vec::with_capacity(steps.len() + self.steps.len());
        let mut lasts = self.lasts;
        for &step in steps.iter().rev() {
            if !matches!(step, Step::Checkpoint) {
                merged.push(step);
                continue;
            }
            let mut link = lasts.pop().unwrap_or(0);
            while link != 0 {
                let (late, before) = self.steps[link - 1];
                merged.push(late);
                link = before;
            }
        }
        merged.reverse();
        merged
    }
}

/// Turns each `CloseWithChild` into a `Close` after the node that follows it.
pub(super) fn close_with_children(steps: &mut Vec<Step>) {
    // For each open node, its alternative if it closes with its child.
    let mut open: Vec<Option<Number>> = Vec::new();
    let mut write = 0;
    for read in 0..steps.len() {
        let step = steps[read];
        if let Step::CloseWithChild(alternative) = step {
            open.pop();
            open.push(Some(alternative));
            continue;
        }
        steps[write] = step;
        write += 1;
        if matches!(step, Step::Open) {
            open.push(None);
        } else if step.closes() {
            open.pop();
            while let Some(Some(alternative)) = open.pop_if(|node| node.is_some()) {
                steps[write] = Step::Close(alternative);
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
pub(super) fn apply_rewinds(steps: &mut Vec<Step>) {
    // For each node that is being passed: the steps that go before it, and then `None`.
    let mut parked: Vec<Option<Step>> = Vec::new();
    let (mut read, mut write) = (steps.len(), steps.len());
    let mut rewinds = 0usize;
    while read > 0 {
        read -= 1;
        let step = steps[read];
        match (step, rewinds) {
            (Step::Forward, 0) => rewinds = 1,
            (Step::Rewind, 0 | 1) => rewinds = 0,
            (_, 1..) => {
                rewinds += usize::from(matches!(step, Step::Forward));
                rewinds -= usize::from(matches!(step, Step::Rewind));
                parked.push(Some(step));
            }
            (_, 0) => {
                write -= 1;
                steps[write] = step;
                if step.closes() {
                    parked.push(None);
                } else if matches!(step, Step::Open) {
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

/// Makes the steps those of one node, whatever recovery has done to them.
pub(super) fn enclose_in_root(steps: &mut Vec<Step>) {
    // Text that was skipped before the root or after it belongs to the root.
    let is_kept = |step: &Step| !matches!(step, Step::Skipped(_));
    if let Some(first) = steps.iter().position(is_kept) {
        steps[..=first].rotate_right(1);
    }
    if let Some(last) = steps.iter().rposition(is_kept) {
        steps[last..].rotate_left(1);
    }
    let (mut depth, mut lowest, mut outside) = (0isize, 0isize, 0usize);
    for &step in steps.iter() {
        outside += usize::from(depth <= 0);
        depth += isize::from(matches!(step, Step::Open)) - isize::from(step.closes());
        lowest = lowest.min(depth);
    }
    if (depth, outside) != (0, 1) || !matches!(steps[0], Step::Open) {
        let opens = lowest.unsigned_abs() + 1;
        steps.splice(..0, core::iter::repeat_n(Step::Open, opens));
        steps.resize(steps.len() + depth.abs_diff(lowest) + 1, Step::CloseError);
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;

    /// `(` opens, `)` closes, `!` closes an error, `<` rewinds, `>` goes forward and `?` is skipped.
    const SIGNS: [(char, Step); 6] = [
        ('(', Step::Open),
        (')', Step::Close(Number([0; 3]))),
        ('!', Step::CloseError),
        ('<', Step::Rewind),
        ('>', Step::Forward),
        ('?', Step::Skipped(0)),
    ];

    fn run(pass: fn(&mut Vec<Step>), text: &str) -> String {
        let step = |c| SIGNS.iter().find(|s| s.0 == c).map_or(Step::Token(c as u16), |s| s.1);
        let mut steps = text.chars().map(step).collect();
        pass(&mut steps);
        let sign = |step: &Step| {
            let is_same = |other| core::mem::discriminant(step) == core::mem::discriminant(other);
            match step {
                Step::Token(c) => char::from(*c as u8),
                _ => SIGNS.iter().find(|s| is_same(&s.1)).unwrap().0,
            }
        };
        steps.iter().map(sign).collect()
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
