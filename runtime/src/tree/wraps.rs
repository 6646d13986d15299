//! Moves the nodes that were opened after their first child, as those of infix operators are.

use alloc::vec;
use alloc::vec::Vec;

use super::element::Element;

/// A node, and the earliest of the elements in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Wrap {
    pub node: u32,
    pub first: u32,
}

/// Puts the elements in preorder. No loop here has a branch that the shape of the tree decides.
pub(super) fn put_in_place(elements: &mut [Element], wraps: &[Wrap]) {
    if wraps.is_empty() {
        return;
    }
    // An element moves on by one for each later wrap that holds it.
    let mut places = vec![0u32; elements.len()];
    for &Wrap { node, first } in wraps {
        places[first as usize] += 1;
        places[node as usize] = u32::MAX;
    }
    let mut place = u32::MAX;
    for change in &mut places {
        place = place.wrapping_add(change.wrapping_add(1));
        *change = place;
    }
    let take_out = |&Wrap { node, first }: &Wrap| {
        let (element, place) = (elements[node as usize], &mut places[node as usize]);
        let shift = *place - node;
        *place = first + shift;
        Element { end: element.end + shift, ..element }
    };
    let taken: Vec<_> = wraps.iter().map(take_out).collect();
    for (index, &place) in places.iter().enumerate().rev() {
        // A wrap stays, to be overwritten.
        let (mut element, place) = (elements[index], index.max(place as usize));
        element.parent = places[element.parent as usize];
        element.end += (place - index) as u32 * u32::from(element.tag.is_node());
        elements[place] = element;
    }
    for (wrap, element) in wraps.iter().zip(taken) {
        let parent = places[element.parent as usize];
        elements[places[wrap.node as usize] as usize] = Element { parent, ..element };
    }
    elements[0].parent = 0;
}
