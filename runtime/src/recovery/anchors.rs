//! Tells in constant time whether any symbol on the stack can start with a token.

use alloc::vec::Vec;

use crate::machine::Machine;

/// For each kind of token, the lowest place on the stack whose symbol can start with it.
///
/// It saves a search through a deep stack for every token of a long run that fits nowhere.
#[derive(Default)]
pub(super) struct Anchors(Vec<Option<usize>>);

impl Anchors {
    pub(super) fn has(&mut self, machine: &mut Machine, kind: u16) -> bool {
        let (tables, unchanged) = (machine.tables, machine.take_low_mark());
        let stack = machine.stack();
        self.0.resize(tables.bad() as usize + 1, None);
        if unchanged < stack.len() {
            for (kind, lowest) in self.0.iter_mut().enumerate() {
                if lowest.is_none_or(|index| index >= unchanged) {
                    let starts = |&index: &usize| tables.starts(stack[index], kind as u16);
                    *lowest = (unchanged..stack.len()).find(starts);
                }
            }
        }
        self.0[kind as usize].is_some_and(|index| index < stack.len())
    }
}
