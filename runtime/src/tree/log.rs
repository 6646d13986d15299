//! Builds a tree from steps that come out of order, as those of a rewritten grammar do.

use alloc::vec::Vec;
use core::mem::take;

use super::element::{Number, Tag};
use super::reorder::{self, Late, Step};
use super::{Builder, Tree};
use crate::{Error, Grammar};

/// Records the steps, puts them in order at the end, and plays them to a [`Builder`].
pub struct Log<'input> {
    builder: Builder<'input>,
    input_len: usize,
    steps: Vec<Step>,
    /// Tokens never change their order, so their places are kept apart and the steps stay small.
    spans: Vec<(u32, u32)>,
    late: Late,
    /// The checkpoints that are held, oldest first.
    held: Vec<usize>,
    resumed: Option<usize>,
    has_rewinds: bool,
    has_early_closes: bool,
}

impl<'input> Log<'input> {
    /// Fails if the input's offsets do not fit an element.
    pub fn new(grammar: &'static Grammar, input: &'input str) -> Result<Self, Error> {
        Ok(Self {
            builder: Builder::new(grammar, input)?,
            input_len: input.len(),
            steps: Vec::new(),
            spans: Vec::new(),
            late: Late::default(),
            held: Vec::new(),
            resumed: None,
            has_rewinds: false,
            has_early_closes: false,
        })
    }

    /// Starts a node. Its place is known only once the steps are in order.
    #[inline]
    pub fn open(&mut self, _at: usize) {
        self.step(Step::Open);
    }

    /// Starts a node whose first child is the node that was closed just now.
    #[inline]
    pub fn wrap(&mut self) {
        self.step(Step::Wrap);
    }

    /// Ends the innermost node, as this alternative.
    #[inline]
    pub fn close(&mut self, alternative: u32) {
        self.step(Step::Close(Number::new(alternative)));
    }

    /// The innermost node will end, as this alternative, with the node that starts next.
    #[inline]
    pub fn close_with_child(&mut self, alternative: u32) {
        self.has_early_closes = true;
        self.step(Step::CloseWithChild(Number::new(alternative)));
    }

    /// Adds a token to the innermost node.
    #[inline]
    pub fn token(&mut self, terminal: u16, start: usize, end: usize) {
        self.steps.push(Step::Token(terminal));
        self.spans.push((start as u32, end as u32));
    }

    /// The steps from here to [`forward`](Self::forward) go before the node that was closed last.
    #[inline]
    pub fn rewind(&mut self) {
        self.has_rewinds = true;
        self.step(Step::Rewind);
    }

    /// Ends a [`rewind`](Self::rewind).
    #[inline]
    pub fn forward(&mut self) {
        self.step(Step::Forward);
    }

    /// Makes a checkpoint here.
    #[inline]
    pub fn hold(&mut self) {
        self.held.push(self.late.add_checkpoint());
        self.steps.push(Step::Checkpoint);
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
        self.steps.push(Step::MissingToken(terminal));
    }

    /// Stands for a whole node of a rule as the user wrote it.
    pub(crate) fn missing_rule(&mut self, rule: u32) {
        self.steps.extend([Step::Open, Step::CloseMissing(Number::new(rule))]);
    }

    /// A run of skipped tokens becomes one error node.
    pub(crate) fn skipped(&mut self, kind: u16, start: usize, end: usize) {
        self.steps.push(Step::Skipped(kind));
        self.spans.push((start as u32, end as u32));
    }

    #[inline]
    fn step(&mut self, step: Step) {
        match self.resumed {
            None => self.steps.push(step),
            Some(checkpoint) => self.late.push(checkpoint, step),
        }
    }

    /// Fails if there are too many elements to number.
    pub fn finish(mut self) -> Result<Tree<'input>, Error> {
        play(&self.ordered_steps(), &self.spans, self.input_len, self.builder)
    }

    /// The same after recovery, whose steps need not make one node, and have no wraps.
    pub(crate) fn finish_recovered(mut self) -> Result<Tree<'input>, Error> {
        let mut steps = self.ordered_steps();
        reorder::enclose_in_root(&mut steps);
        play(&steps, &self.spans, self.input_len, self.builder)
    }

    fn ordered_steps(&mut self) -> Vec<Step> {
        let mut steps = take(&mut self.late).merge(take(&mut self.steps));
        if self.has_early_closes {
            reorder::close_with_children(&mut steps);
        }
        if self.has_rewinds {
            reorder::apply_rewinds(&mut steps);
        }
        steps
    }
}

fn play<'input>(
    steps: &[Step],
    spans: &[(u32, u32)],
    input_len: usize,
    mut builder: Builder<'input>,
) -> Result<Tree<'input>, Error> {
    builder.reserve(usize::midpoint(steps.len(), spans.len()));
    let widen = |&(start, end): &(u32, u32)| (start as usize, end as usize);
    let mut spans = spans.iter();
    let mut advance = || spans.next().map_or((input_len, input_len), widen);
    let (mut start, mut end) = advance();
    for (index, &step) in steps.iter().enumerate() {
        match step {
            Step::Open => builder.open(start),
            Step::Wrap => builder.wrap(),
            Step::Close(alternative) => builder.close_as(Tag::Alternative(alternative)),
            Step::CloseMissing(rule) => builder.close_as(Tag::MissingRule(rule)),
            Step::CloseError => builder.close_as(Tag::Error),
            Step::MissingToken(terminal) => builder.push(Tag::MissingToken(terminal), start, 0),
            Step::Token(terminal) => {
                builder.token(terminal, start, end);
                (start, end) = advance();
            }
            // The root's own steps are the first and the last, so this one has neighbours.
            Step::Skipped(kind) => {
                if !matches!(steps[index - 1], Step::Skipped(_)) {
                    builder.open(start);
                }
                builder.token(kind, start, end);
                (start, end) = advance();
                if !matches!(steps[index + 1], Step::Skipped(_)) {
                    builder.close_as(Tag::Error);
                }
            }
            Step::CloseWithChild(_) | Step::Checkpoint | Step::Rewind | Step::Forward => {}
        }
    }
    builder.finish()
}
