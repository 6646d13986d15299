//! Makes the array of a tree from a log's steps, in a pass from the last step to the first.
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
//! The tokens are in the array from the start, and only ever move towards its end. An element is
//! written before its parent, so it notes its depth, and a forward pass makes that the parent.

use alloc::vec;
use alloc::vec::Vec;

use super::element::{Element, PackedTag, Tag};
use super::reorder::Late;
use super::step::LogStep;

/// A node whose end has been read, and whose start has not.
#[derive(Clone, Copy)]
struct Pending {
    /// Marked as a wrap if the node opens together with the one that is read next.
    tag: PackedTag,
    end: u32,
}

#[derive(Clone, Copy)]
struct Place {
    /// The tokens before this index have yet to move.
    read: usize,
    /// The elements from this index on are written.
    write: usize,
    /// How many nodes are pending.
    depth: usize,
    /// The offset of the token that was moved last.
    next_start: u32,
}

struct Assembler<'a> {
    elements: &'a mut [Element],
    /// A stack of `place.depth` nodes, and room for more.
    pending: Vec<Pending>,
    place: Place,
}

/// The steps must make one node, with no rewinds and no early closes. `elements` has its tokens,
/// and `others` is the number of its nodes and missing tokens.
pub(super) fn assemble(
    elements: &mut Vec<Element>,
    steps: &[LogStep],
    late: &Late,
    others: usize,
    input_len: u32,
) {
    let read = elements.len();
    let place = Place { read, write: read + others, depth: 0, next_start: input_len };
    elements.reserve_exact(others);
    elements.resize(place.write, Element { tag: Tag::Error.pack(), parent: 0, start: 0, end: 0 });
    let mut assembler = Assembler { elements, pending: Vec::new(), place };
    let mut checkpoint = late.checkpoints();
    let mut steps = steps;
    while let [before @ .., step] = assembler.take(steps) {
        steps = before;
        if *step == LogStep::CHECKPOINT {
            checkpoint -= 1;
            for step in late.backwards(checkpoint) {
                assembler.take(&[step]);
            }
        } else if *step == LogStep::SKIPPED {
            // A run of skipped tokens is one error node.
            let end = assembler.place.write as u32;
            assembler.take(&[LogStep::TOKEN, LogStep::of(Tag::Error)]);
            while let [before @ .., LogStep::SKIPPED] = steps {
                steps = before;
                assembler.take(&[LogStep::TOKEN]);
            }
            // No wrap opens here: it has the node before the skipped tokens as its first child.
            assembler.place.depth -= 1;
            assembler.place.write(assembler.elements, Tag::Error.pack(), end);
        } else {
            let end = assembler.place.write as u32;
            assembler.place.write(assembler.elements, step.tag(), end);
        }
    }
    let depths = assembler.pending.len();
    link_parents(elements, depths);
}

impl Assembler<'_> {
    /// Takes the last steps while they are tokens or open or close nodes, and gives the rest.
    #[inline(always)]
    fn take<'s>(&mut self, mut steps: &'s [LogStep]) -> &'s [LogStep] {
        loop {
            steps = take_while_room(self.elements, &mut self.pending, &mut self.place, steps);
            if !steps.last().is_some_and(|step| step.closes()) {
                return steps;
            }
            self.pending
                .resize(2 * self.pending.len() + 64, Pending { tag: Tag::Error.pack(), end: 0 });
        }
    }
}

/// The same, but it also stops where `pending` is full. With no call in it, the loop keeps all that
/// it needs in registers.
#[inline(never)]
fn take_while_room<'s>(
    elements: &mut [Element],
    pending: &mut [Pending],
    saved: &mut Place,
    mut steps: &'s [LogStep],
) -> &'s [LogStep] {
    let mut place = *saved;
    while let [before @ .., step] = steps {
        if step.closes() {
            let Some(slot) = pending.get_mut(place.depth) else { break };
            *slot = Pending { tag: step.tag(), end: place.write as u32 };
            place.depth += 1;
        } else if *step == LogStep::TOKEN {
            place.read -= 1;
            let token = elements[place.read];
            place.next_start = token.start;
            place.write(elements, token.tag, token.end);
        } else if *step == LogStep::OPEN {
            let mut node = pending[place.depth - 1];
            loop {
                place.depth -= 1;
                place.write(elements, node.tag, node.end);
                match pending.get(place.depth.wrapping_sub(1)) {
                    Some(outer) if outer.tag.is_wrap() => {
                        node = Pending { tag: outer.tag.without_wrap(), end: outer.end };
                    }
                    _ => break,
                }
            }
        } else if *step == LogStep::WRAP {
            let node = &mut pending[place.depth - 1];
            node.tag = node.tag.with_wrap();
        } else {
            break;
        }
        steps = before;
    }
    *saved = place;
    steps
}

impl Place {
    #[inline(always)]
    fn write(&mut self, elements: &mut [Element], tag: PackedTag, end: u32) {
        self.write -= 1;
        elements[self.write] =
            Element { tag, parent: self.depth as u32, start: self.next_start, end };
    }
}

/// Replaces each depth, which is at most `depths`, by the latest element that is one less deep.
fn link_parents(elements: &mut [Element], depths: usize) {
    // For each depth, the parent of the next element there.
    let mut parents = vec![0; depths + 2];
    let mut settled = 0;
    for index in 0..elements.len() {
        let element = &mut elements[index];
        let depth = element.parent as usize;
        parents[depth + 1] = index as u32;
        element.parent = parents[depth];
        // This holds for each empty element, and by chance for a token.
        if element.end == index as u32 + 1 {
            settled = move_empties_back(elements, index, settled);
        }
    }
}

/// A node ends with its last token, so the empty elements after that move back to the token's end.
/// Does so between the two tokens around an element, unless it is before the index `settled`, and
/// gives the new such index.
#[cold]
#[inline(never)]
fn move_empties_back(elements: &mut [Element], index: usize, settled: usize) -> usize {
    let is_token = |element: &Element| element.tag.is_token();
    if index < settled || is_token(&elements[index]) {
        return settled;
    }
    let next = elements[index..].iter().position(is_token).map_or(elements.len(), |n| index + n);
    let Some(last) = elements[..index].iter().rposition(is_token) else {
        return next;
    };
    let Element { mut parent, end: offset, .. } = elements[last];
    let mut end = last + 1;
    while elements[parent as usize].end as usize <= next {
        end = elements[parent as usize].end as usize;
        if parent == 0 {
            break;
        }
        parent = elements[parent as usize].parent;
    }
    for empty in &mut elements[last + 1..end] {
        empty.start = offset;
    }
    next
}
