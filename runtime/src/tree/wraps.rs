//! Moves the nodes that were opened after their first child, as those of infix operators are.

use alloc::vec::Vec;

use super::element::Element;

/// A node, and the earliest of the elements in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Wrap {
    pub node: u32,
    pub first: u32,
}

/// Puts the elements in preorder. Until then, an element names its parent by the parent's earliest
/// element. Each moves on by one for every later wrap that holds it.
pub(super) fn put_in_place(elements: &mut [Element], wraps: &[Wrap]) {
    let shifted = |element: Element, first: u32, shift: usize| {
        let (shift, is_wrapped) = (shift as u32, element.parent == first);
        let parent = element.parent.wrapping_add(shift).wrapping_sub(u32::from(is_wrapped));
        Element { parent, end: element.end + shift * u32::from(element.tag.is_node()), ..element }
    };
    // The wraps that have been passed, each with its earliest element, which has not.
    let mut waiting: Vec<(u32, Element)> = Vec::new();
    let mut wraps = wraps.iter().rev();
    let mut read = if wraps.len() == 0 { 0 } else { elements.len() };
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
    if let Some(root) = elements.first_mut() {
        root.parent = 0;
    }
}
