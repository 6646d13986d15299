//! Moves the nodes that were opened after their first child, as those of infix operators are.
//!
//! In `1 + 2`, the parser learns that there is a sum only at the `+`. So the builder writes that
//! node, a *wrap*, after its left operand, and this pass moves it to the front:
//!
//! ```text
//! index     0    1    2    3    4    5              Sum
//! before   Num  "1"  Sum  "+"  Num  "2"           /  |  \
//! after    Sum  Num  "1"  "+"  Num  "2"         Num "+" Num
//! ```
//!
//! Each element moves on by one for every later wrap that holds it. So the pass goes backwards, and
//! keeps each wrap waiting until it has moved the wrap's earliest element.

use alloc::vec::Vec;

use super::element::Element;

/// A node, and the earliest of the elements in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Wrap {
    pub node: u32,
    pub first: u32,
}

/// Puts the elements in preorder. Until then, an element names its parent by the parent's earliest
/// element.
pub(super) fn put_in_place(elements: &mut [Element], wraps: &[Wrap]) {
    if wraps.is_empty() {
        return;
    }
    // The wraps that have been passed, each with its earliest element, which has not.
    let mut waiting: Vec<(u32, Element)> = Vec::new();
    let mut wraps = wraps.iter().rev();
    let mut read = elements.len();
    while read > 0 {
        let wrap = wraps.next();
        let stop = wrap.map_or(0, |wrap| wrap.node as usize + 1);
        while read > stop {
            read -= 1;
            elements[read + waiting.len()] = shifted(elements[read], read as u32, waiting.len());
            while let Some((_, element)) = waiting.pop_if(|wrap| wrap.0 as usize == read) {
                elements[read + waiting.len()] = element;
            }
        }
        if let Some(&Wrap { first, .. }) = wrap {
            read -= 1;
            waiting.push((first, shifted(elements[read], first, waiting.len())));
        }
    }
    elements[0].parent = 0;
}

/// An element with the indices that it has after the move, given its own earliest element.
#[inline]
fn shifted(element: Element, first: u32, shift: usize) -> Element {
    let shift = shift as u32;
    // A wrap and its first child have the same earliest element, and the wrap goes just before.
    let is_wrapped = element.parent == first;
    let parent = element.parent.wrapping_add(shift).wrapping_sub(u32::from(is_wrapped));
    let end = if element.tag.is_node() { element.end + shift } else { element.end };
    Element { parent, end, ..element }
}
