//! Finds the parts of a view among a node's children.
//!
//! Options, repetitions and groups make no nodes, so the children are matched against the *shape*
//! of their alternative, as text is against a regular expression. The shapes of a grammar are one
//! program. An instruction is a letter and a three-byte operand, and the one whose index is an
//! alternative's number jumps to its shape.
//!
//! ```text
//! List -> "(" first:Item rest:("," Item)* ")"
//!
//! shape      "("  Item  (  ","  Item  )*  ")"
//! children   "("  Item     ","  Item      ")"
//! output          Child 1       Child 0          a choice of 1 for each round, and 0 after the last
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::ahead::TreeTokens;
use super::element::Tag;
use super::{Child, Node, Token};
use crate::guards::{Matcher, Outcome};

/// A child, which is a part of the view.
const TOKEN: u8 = b'T';
const RULE: u8 = b'R';
/// A child that the view leaves out.
const OTHER_TOKEN: u8 = b't';
const OTHER_RULE: u8 = b'r';
/// Tells the view a choice: an alternative's index, or 1 for one more item and 0 for none.
const CHOICE: u8 = b'C';
/// Goes on if the children then match, and jumps otherwise.
const FORK: u8 = b'F';
const JUMP: u8 = b'J';
/// Jumps to a group's shortest alternative if the node is missing. Forks then jump too, past all
/// that is optional, so that a walk through missing views ends.
const IF_MISSING: u8 = b'M';
/// The token this far ahead should be one of the `GUARD_TERMINAL`s that follow.
const GUARD: u8 = b'G';
const GUARD_TERMINAL: u8 = b'g';
/// The tokens from here should start with a match of this pattern.
const PATTERN: u8 = b'P';
const END: u8 = b'E';

/// Gives the parts of one node, in order.
pub struct Reader<'tree> {
    node: Node<'tree>,
    shapes: &'static [u8],
    pc: usize,
    /// The elements from the next child on.
    rest: Range<usize>,
    /// Whether to jump, for each fork to come, the last first. The first fork fills it.
    jumps: Option<Vec<bool>>,
}

enum Output {
    Child(usize),
    AbsentToken(u16),
    Choice(usize),
    Nothing,
}

impl<'tree> Reader<'tree> {
    /// Starts at the part whose first instruction is `part`, in a rule's only alternative.
    pub fn at(node: Node<'tree>, shapes: &'static [u8], alternative: usize, part: usize) -> Self {
        let mut reader = Self { node, shapes, pc: alternative, rest: node.inside(), jumps: None };
        while reader.pc != part && reader.instruction(reader.pc).0 != END {
            reader.step();
        }
        reader
    }

    /// The next choice.
    pub fn choice(&mut self) -> usize {
        if let Output::Choice(choice) = self.output() { choice } else { 0 }
    }

    pub(super) fn token(&mut self) -> Token<'tree> {
        match self.output() {
            Output::Child(index) => match self.node.tree.child(index) {
                Child::Token(token) => token,
                Child::Node(_) => Token::absent_from(self.node, u16::MAX),
            },
            Output::AbsentToken(terminal) => Token::absent_from(self.node, terminal),
            _ => Token::absent_from(self.node, u16::MAX),
        }
    }

    pub(super) fn node(&mut self, rule: u32) -> Node<'tree> {
        if let Output::Child(index) = self.output()
            && let Child::Node(node) = self.node.tree.child(index)
        {
            return node;
        }
        Node::absent(self.node, rule)
    }

    fn output(&mut self) -> Output {
        loop {
            if let Some(output) = self.step() {
                return output;
            }
        }
    }

    fn step(&mut self) -> Option<Output> {
        let (letter, operand) = self.instruction(self.pc);
        match letter {
            END => return Some(Output::Nothing),
            FORK if self.jumps.is_none() && !self.node.is_missing() => {
                self.jumps = Some(self.plan())
            }
            _ => {}
        }
        self.pc += 1;
        match letter {
            TOKEN | RULE | OTHER_TOKEN | OTHER_RULE => {
                let child = self.child(self.rest.start).filter(|&c| self.fits(c, letter, operand));
                if let Some(child) = child {
                    self.rest.start = self.node.tree.after(child);
                }
                match (letter, child) {
                    (TOKEN | RULE, Some(child)) => return Some(Output::Child(child)),
                    (TOKEN, None) => return Some(Output::AbsentToken(operand as u16)),
                    (RULE, None) => return Some(Output::Nothing),
                    _ => {}
                }
            }
            CHOICE => return Some(Output::Choice(operand)),
            FORK if self.jumps.as_mut().and_then(Vec::pop) == Some(false) => {}
            FORK | JUMP => self.pc = operand,
            IF_MISSING if self.node.is_missing() => self.pc = operand,
            _ => {}
        }
        None
    }

    /// Searches for the way through the forks that matches all the remaining children.
    ///
    /// In a recovered tree children may be absent. Such ways wait for the next round, so the one
    /// that is found lacks the fewest. No instruction is tried twice on one child.
    fn plan(&self) -> Vec<bool> {
        let mut children = Vec::new();
        let mut next = self.rest.start;
        while let Some(child) = self.child(next) {
            children.push(child);
            next = self.node.tree.after(child);
        }
        // A loop may lead back, but never past the end of the shape before this one.
        let is_end = |&pc: &usize| self.instruction(pc).0 == END;
        let first = (0..self.pc).rfind(is_end).unwrap_or(0);
        let width = (self.pc..).take_while(|pc| !is_end(pc)).count() + self.pc + 1 - first;
        let mut tried = alloc::vec![0u64; (width * (children.len() + 1)).div_ceil(64)];

        // Each fork that was passed: whether it jumped, and the fork before it, counted from 1.
        let mut forks: Vec<(bool, usize)> = Vec::new();
        let (mut ways, mut waiting) = (alloc::vec![(self.pc, 0, 0)], Vec::new());
        let mut matcher = Matcher::new();
        while let Some((pc, position, mut fork)) = ways.pop() {
            let bit = position * width + pc - first;
            let is_new = tried[bit / 64] >> (bit % 64) & 1 == 0;
            tried[bit / 64] |= 1 << (bit % 64);
            let child = children.get(position).copied();
            match self.instruction(pc) {
                _ if !is_new => {}
                (END, _) if child.is_some() => {}
                (END, _) => {
                    let mut jumps = Vec::new();
                    while fork != 0 {
                        jumps.push(forks[fork - 1].0);
                        fork = forks[fork - 1].1;
                    }
                    return jumps;
                }
                (FORK, target) => {
                    forks.extend([(true, fork), (false, fork)]);
                    ways.extend([
                        (target, position, forks.len() - 1),
                        (pc + 1, position, forks.len()),
                    ]);
                }
                (JUMP, target) => ways.push((target, position, fork)),
                (GUARD, ahead) if !self.holds(pc, ahead, child.unwrap_or(self.rest.end)) => {
                    waiting.push((pc + 1, position, fork));
                }
                (PATTERN, pattern) if !self.matches(pattern, child, &mut matcher) => {
                    waiting.push((pc + 1, position, fork));
                }
                (letter @ (TOKEN | RULE | OTHER_TOKEN | OTHER_RULE), operand) => {
                    if child.is_some_and(|child| self.fits(child, letter, operand)) {
                        ways.push((pc + 1, position + 1, fork));
                    } else {
                        waiting.push((pc + 1, position, fork));
                    }
                }
                _ => ways.push((pc + 1, position, fork)),
            }
            if ways.is_empty() {
                ways.extend(waiting.drain(..).rev());
            }
        }
        Vec::new()
    }

    /// Whether the guard at `pc` holds for the tokens from an element on.
    fn holds(&self, pc: usize, ahead: usize, from: usize) -> bool {
        let tree = self.node.tree;
        let tokens = (from..tree.elements.len()).filter(|&i| !tree.elements[i].tag.is_node());
        let mut tokens = tokens.map(|index| Token::stored(tree, index));
        let Some(token) = tokens.nth(ahead) else { return false };
        let listed = (pc + 1..).map(|pc| self.instruction(pc));
        listed.take_while(|&(letter, _)| letter == GUARD_TERMINAL).any(|(_, kind)| {
            tree.grammar.terminal(kind) == token.terminal()
                || TreeTokens(tree).spells(token.text(), kind)
        })
    }

    /// Whether the tokens from a child on, or from the node's end, start with a match.
    fn matches(&self, pattern: usize, child: Option<usize>, matcher: &mut Matcher) -> bool {
        let tables = self.node.tree.grammar.tables;
        let mut tokens = TreeTokens(self.node.tree);
        let first = tokens.first_from(child.unwrap_or(self.rest.end));
        matcher.test(tables, &mut tokens, pattern as u32, first).outcome == Outcome::Holds
    }

    /// The first child from this element on, other than an error node.
    fn child(&self, mut index: usize) -> Option<usize> {
        while index < self.rest.end && self.node.tree.elements[index].tag == Tag::Error.pack() {
            index = self.node.tree.after(index);
        }
        (index < self.rest.end).then_some(index)
    }

    fn fits(&self, child: usize, letter: u8, operand: usize) -> bool {
        match self.node.tree.elements[child].tag.unpack() {
            Tag::Token(kind) | Tag::MissingToken(kind) => {
                matches!(letter, TOKEN | OTHER_TOKEN) && usize::from(kind) == operand
            }
            _ => {
                let rule = Node::stored(self.node.tree, child).rule_index();
                matches!(letter, RULE | OTHER_RULE) && rule == Some(operand)
            }
        }
    }

    #[inline]
    fn instruction(&self, pc: usize) -> (u8, usize) {
        match self.shapes.get(4 * pc..4 * pc + 4) {
            Some(&[letter, a, b, c]) => (letter, u32::from_le_bytes([a, b, c, 0]) as usize),
            _ => (END, 0),
        }
    }
}
