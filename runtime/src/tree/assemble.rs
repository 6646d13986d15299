//! Makes the array of a tree from a log's steps, in one pass from the last step to the first.
//!
//! Read backwards, a node's `)` comes first and tells its alternative, and all that the node holds
//! has been written by the time of its `(`. So every element is written once, at its final place,
//! even if its node is a wrap (`^`), which opens where the node before it does:
//!
//! ```text
//! steps    (  "f"  )Name  ^  "("  ")"  )Call            Call
//! before   "f"  "("  ")"                              /   |   \
//! after    Call  Name  "f"  "("  ")"               Name  "("  ")"
//!                                                    |
//!                                                   "f"
//! ```
//!
//! The tokens are in the array from the start, and only ever move towards its end.

use alloc::vec::Vec;

use super::element::{Element, PackedTag, Tag};
use super::reorder::Late;
use super::step::Step;

/// A node whose end has been read, and whose start has not.
#[derive(Clone, Copy)]
struct Pending {
    tag: PackedTag,
    end: u32,
    /// Whether it opens together with the node that is read next.
    is_wrap: bool,
}

struct Assembler<'a> {
    elements: &'a mut [Element],
    /// The tokens before this index have yet to move.
    read: usize,
    /// The elements from this index on are written.
    write: usize,
    pending: Vec<Pending>,
    /// The offset of the token that was moved last.
    next_start: u32,
    /// Whether an empty element has been written since that token.
    has_empties: bool,
}

/// The steps must make one node, with no rewinds and no early closes. `elements` has its tokens,
/// and `others` is the number of its nodes and missing tokens.
pub(super) fn assemble(
    elements: &mut Vec<Element>,
    steps: &[Step],
    late: &Late,
    others: usize,
    input_len: u32,
) {
    let read = elements.len();
    let write = read + others;
    elements.reserve_exact(others);
    elements.resize(write, Element { tag: Tag::Error.pack(), parent: 0, start: 0, end: 0 });
    let pending = Vec::new();
    let mut assembler =
        Assembler { elements, read, write, pending, next_start: input_len, has_empties: false };
    let mut checkpoint = late.checkpoints();
    let mut steps = steps;
    while let [before @ .., step] = steps {
        steps = before;
        if assembler.node_step(*step) {
            continue;
        }
        if *step == Step::TOKEN {
            assembler.token();
        } else if *step == Step::CHECKPOINT {
            checkpoint -= 1;
            for step in late.backwards(checkpoint) {
                assembler.node_step(step);
            }
        } else if *step == Step::SKIPPED {
            // A run of skipped tokens is one error node.
            assembler.close(Tag::Error.pack());
            assembler.token();
            while let [before @ .., Step::SKIPPED] = steps {
                steps = before;
                assembler.token();
            }
            assembler.write_node();
        } else {
            assembler.missing_token(step.tag());
        }
    }
}

// The state stays in registers only if all of these are inlined.
impl Assembler<'_> {
    /// Returns whether the step opens or closes a node.
    #[inline(always)]
    fn node_step(&mut self, step: Step) -> bool {
        if step.closes() {
            self.close(step.tag());
        } else if step == Step::OPEN {
            loop {
                self.write_node();
                if !self.pending.last().is_some_and(|node| node.is_wrap) {
                    break;
                }
            }
        } else if step == Step::WRAP
            && let Some(node) = self.pending.last_mut()
        {
            node.is_wrap = true;
        } else {
            return false;
        }
        true
    }

    #[inline(always)]
    fn close(&mut self, tag: PackedTag) {
        self.pending.push(Pending { tag, end: self.write as u32, is_wrap: false });
    }

    #[inline(always)]
    fn write_node(&mut self) {
        let Some(Pending { tag, end, .. }) = self.pending.pop() else { return };
        let mut child = self.write;
        self.has_empties |= child == end as usize;
        self.write -= 1;
        self.elements[self.write] = Element { tag, parent: 0, start: self.next_start, end };
        let inside = &mut self.elements[..end as usize];
        while let Some(element) = inside.get_mut(child) {
            element.parent = self.write as u32;
            child = if element.tag.is_node() { element.end as usize } else { child + 1 };
        }
    }

    #[inline(always)]
    fn token(&mut self) {
        self.read -= 1;
        let token = self.elements[self.read];
        if self.has_empties {
            move_empties_back(self.elements, self.write, &self.pending, token.end);
            self.has_empties = false;
        }
        self.write -= 1;
        self.elements[self.write] = token;
        self.next_start = token.start;
    }

    #[inline(always)]
    fn missing_token(&mut self, tag: PackedTag) {
        self.write -= 1;
        self.elements[self.write] = Element { tag, parent: 0, start: self.next_start, end: 0 };
        self.has_empties = true;
    }
}

/// A node ends with its last token, so the empty elements after that move back to the token's end.
/// `from` is the index after that token.
#[inline(never)]
fn move_empties_back(elements: &mut [Element], from: usize, pending: &[Pending], token_end: u32) {
    let is_token = |&index: &usize| elements[index].tag.is_token();
    let next_token = (from..elements.len()).find(is_token).unwrap_or(elements.len());
    let ends = pending.iter().rev().map(|node| node.end as usize);
    if let Some(end) = ends.take_while(|&end| end <= next_token).last() {
        for empty in &mut elements[from..end] {
            empty.start = token_end;
        }
    }
}
