//! Builds a tree from steps that come out of order, as those of a rewritten grammar do.

use alloc::vec::Vec;
use core::mem::take;

use super::Tree;
use super::assemble::assemble;
use super::element::{Element, Tag};
use super::reorder::{self, Late};
use super::step::LogStep;
use crate::error::too_large;
use crate::{Error, Grammar};

/// Records the steps, and makes the tree of them at the end.
pub struct Log<'input> {
    /// Until then it has only the tokens, which never change their order.
    tree: Tree<'input>,
    steps: Vec<LogStep>,
    late: Late,
    /// The checkpoints that are held, oldest first.
    held: Vec<usize>,
    resumed: Option<usize>,
    /// How many rewinds there are that are no mere wraps.
    rewinds: usize,
    has_early_closes: bool,
    /// Whether recovery has skipped or made up anything.
    has_errors: bool,
}

impl<'input> Log<'input> {
    /// Fails if the input's offsets do not fit an element.
    pub fn new(grammar: &'static Grammar, input: &'input str) -> Result<Self, Error> {
        // A guess at the size saves the copying as small arrays grow. Large ones are not copied.
        const MAX_GUESS: usize = 1 << 15;
        let guess = (input.len() / 2).min(MAX_GUESS);
        let mut tree = Tree::without_elements(grammar, input)?;
        tree.elements.reserve_exact(guess);
        Ok(Self {
            tree,
            steps: Vec::with_capacity(2 * guess),
            late: Late::default(),
            held: Vec::new(),
            resumed: None,
            rewinds: 0,
            has_early_closes: false,
            has_errors: false,
        })
    }

    /// Starts a node. Its place is known only once the steps are in order.
    #[inline]
    pub fn open(&mut self, _at: usize) {
        self.step(LogStep::OPEN);
    }

    /// Starts a node whose first child is the node that was closed just now.
    #[inline]
    pub fn wrap(&mut self) {
        self.step(LogStep::WRAP);
    }

    /// Ends the innermost node, as this alternative.
    #[inline]
    pub fn close(&mut self, alternative: u32) {
        self.step(LogStep::of(Tag::Alternative(alternative)));
    }

    /// The innermost node will end, as this alternative, with the node that starts next.
    #[inline]
    pub fn close_with_child(&mut self, alternative: u32) {
        self.has_early_closes = true;
        self.step(LogStep::close_with_child(alternative));
    }

    /// Adds a token to the innermost node.
    #[inline]
    pub fn token(&mut self, terminal: u16, start: usize, end: usize) {
        self.steps.push(LogStep::TOKEN);
        self.tree.elements.push(Element::token(terminal, start, end));
    }

    /// The steps from here to [`forward`](Self::forward) go before the node that was closed last.
    #[inline]
    pub fn rewind(&mut self) {
        self.rewinds += 1;
        self.step(LogStep::REWIND);
    }

    /// Ends a [`rewind`](Self::rewind).
    #[inline]
    pub fn forward(&mut self) {
        let is_wrap = match self.resumed {
            None => reorder::end_with_wrap(&mut self.steps),
            Some(checkpoint) => self.late.end_with_wrap(checkpoint),
        };
        if is_wrap { self.rewinds -= 1 } else { self.step(LogStep::FORWARD) }
    }

    /// Makes a checkpoint here.
    #[inline]
    pub fn hold(&mut self) {
        self.held.push(self.late.add_checkpoint());
        self.steps.push(LogStep::CHECKPOINT);
    }

    /// The next steps go to a checkpoint, counted from 0 for the newest.
    #[inline]
    pub fn resume(&mut self, checkpoint: usize) {
        self.resumed = self.held.iter().rev().nth(checkpoint).copied();
    }

    /// Returns to the present place, and drops the newest checkpoints.
    #[inline]
    pub fn release(&mut self, count: usize) {
        self.resumed = None;
        self.held.truncate(self.held.len().saturating_sub(count));
    }

    pub(crate) fn missing_token(&mut self, terminal: u16) {
        self.has_errors = true;
        self.steps.push(LogStep::of(Tag::MissingToken(terminal)));
    }

    /// Stands for a whole node of a rule as the user wrote it.
    pub(crate) fn missing_rule(&mut self, rule: u32) {
        self.has_errors = true;
        self.steps.extend([LogStep::OPEN, LogStep::of(Tag::MissingRule(rule))]);
    }

    /// A run of skipped tokens becomes one error node.
    pub(crate) fn skipped(&mut self, kind: u16, start: usize, end: usize) {
        self.has_errors = true;
        self.steps.push(LogStep::SKIPPED);
        self.tree.elements.push(Element::token(kind, start, end));
    }

    #[inline]
    fn step(&mut self, step: LogStep) {
        match self.resumed {
            None => self.steps.push(step),
            Some(checkpoint) => self.late.push(checkpoint, step),
        }
    }

    /// Says that the input ends here, with the last token of a prefix.
    pub fn cut(&mut self, end: usize) {
        self.tree.cut(end);
    }

    /// Fails if there are too many elements to number.
    pub fn finish(mut self) -> Result<Tree<'input>, Error> {
        if self.rewinds > 0 || self.has_early_closes {
            self.put_in_order();
        }
        // Each node has two steps, and what is left are tokens and checkpoints.
        let steps = self.steps.len() + self.late.len();
        let nodes = (steps - self.late.checkpoints() - self.tree.elements.len()) / 2;
        self.assemble(nodes)
    }

    /// The same after recovery, whose steps need not make one node.
    pub(crate) fn finish_recovered(mut self) -> Result<Tree<'input>, Error> {
        if !self.has_errors {
            return self.finish();
        }
        take(&mut self.late).merge(&mut self.steps);
        if self.rewinds > 0 || self.has_early_closes || !reorder::is_one_node(&self.steps) {
            self.put_in_order();
            reorder::enclose_in_root(&mut self.steps);
        }
        let mut others = 0;
        let mut previous = LogStep::OPEN;
        for &step in &self.steps {
            let starts_error_node = step == LogStep::SKIPPED && previous != LogStep::SKIPPED;
            others += usize::from(step.is_tag() || starts_error_node);
            previous = step;
        }
        self.assemble(others)
    }

    /// Leaves only the steps that open and close nodes, and those of tokens.
    fn put_in_order(&mut self) {
        take(&mut self.late).merge(&mut self.steps);
        reorder::expand_wraps(&mut self.steps);
        if self.has_early_closes {
            reorder::close_with_children(&mut self.steps);
        }
        reorder::apply_rewinds(&mut self.steps);
    }

    /// Takes the number of the elements that are no tokens of the input.
    fn assemble(mut self, others: usize) -> Result<Tree<'input>, Error> {
        let Tree { input, elements, .. } = &mut self.tree;
        u32::try_from(elements.len() + others).map_err(|_| too_large(input))?;
        assemble(elements, &self.steps, &self.late, others, input.len() as u32);
        elements.shrink_to_fit();
        Ok(self.tree.with_trivia_index())
    }
}
