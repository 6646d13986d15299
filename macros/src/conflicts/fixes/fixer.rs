//! What the search for the fixes of one grammar knows, and has left to spend.

use std::collections::HashMap;
use std::rc::Rc;

use super::candidate::Candidate;
use super::check::{self, Trial};
use super::edit::Intent;
use super::lookahead::Lookahead;
use super::shapes::{Sequence, Shapes};
use crate::base::Budget;
use crate::base::graph::Graph;
use crate::conflicts::explain::Explainer;
use crate::grammar::{Bnf, Grammar, Origin, RuleId, Sets, TerminalId};
use crate::syntax::Sources;
use crate::table::Conflict;

/// The items that all the checks of a grammar may analyse: so many, and the grammar so many times.
const CHECKED_ITEMS: usize = 500_000;
const WHOLE_CHECKS: usize = 12;

pub struct Fixer<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    pub written: &'a Bnf,
    pub bnf: &'a Bnf,
    pub conflicts: &'a [Conflict],
    pub shapes: Shapes<'a>,
    pub mentions: Graph<RuleId>,
    /// These three are made when the first guard needs them.
    pub lookahead: Option<Lookahead>,
    pub explainer: Option<Explainer<'a>>,
    pub short_sentences: Option<Vec<Vec<TerminalId>>>,
    pub patterns: HashMap<Origin, Option<Pattern>>,
    pub tried: Vec<(Candidate, Option<Rc<Trial>>)>,
    pub budget: Budget,
}

/// What a guard with rules for one alternative would hold.
#[derive(Clone)]
pub struct Pattern {
    pub choices: Vec<Sequence>,
    pub intent: Intent,
}

impl<'a> Fixer<'a> {
    pub fn new(
        sources: &'a Sources,
        grammar: &'a Grammar,
        (written, written_sets): (&'a Bnf, &'a Sets),
        bnf: &'a Bnf,
        conflicts: &'a [Conflict],
    ) -> Self {
        Self {
            sources,
            grammar,
            written,
            bnf,
            conflicts,
            shapes: Shapes::new(grammar, written, written_sets),
            mentions: check::mentions(grammar),
            lookahead: None,
            explainer: None,
            short_sentences: None,
            patterns: HashMap::new(),
            tried: Vec::new(),
            budget: Budget(CHECKED_ITEMS + WHOLE_CHECKS * written.size()),
        }
    }
}
