//! What the tokens of a grammar with `from` are taken to count as, until the context is asked.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::RefCell;

use crate::lexer::Lexeme;

/// A terminal that comes from another.
#[derive(Clone, Copy)]
pub struct Origin {
    /// Its kind.
    pub derived: u16,
    /// The kind that the lexer gives it.
    pub base: u16,
}

/// The context as it is now, with every action run that the machine's moves allow.
pub(crate) struct Oracle<'a> {
    /// Gives the verdict for a token with its base kind.
    pub(crate) ask: &'a mut dyn FnMut(Lexeme) -> u16,
    /// Whether an action has seen the context since the last step.
    pub(crate) has_changed: bool,
}

pub(crate) struct Guesses<'a> {
    pub(super) input: &'a str,
    origins: &'static [Origin],
    /// By base kind and text.
    verdicts: RefCell<BTreeMap<(u16, &'a str), u16>>,
    /// The tokens that were guessed at since the last check.
    unchecked: RefCell<Vec<Lexeme>>,
}

impl<'a> Guesses<'a> {
    pub(crate) fn new(input: &'a str, origins: &'static [Origin]) -> Self {
        Self { input, origins, verdicts: RefCell::default(), unchecked: RefCell::default() }
    }

    /// The kind that a token is likely to count as.
    pub(crate) fn of(&self, token: Lexeme) -> u16 {
        let Some(base) = self.base(token.kind) else { return token.kind };
        let kind = self.verdicts.borrow().get(&(base, self.text(token))).copied().unwrap_or(base);
        self.unchecked.borrow_mut().push(Lexeme { kind, ..token });
        kind
    }

    /// Whether a token has the kind that the context gives it. If not, later guesses will.
    pub(super) fn check(&self, token: Lexeme, oracle: &mut Oracle) -> bool {
        let Some(base) = self.base(token.kind) else { return true };
        let verdict = (oracle.ask)(Lexeme { kind: base, ..token });
        if verdict != token.kind {
            self.verdicts.borrow_mut().insert((base, self.text(token)), verdict);
        }
        verdict == token.kind
    }

    /// The same for all the recent guesses.
    pub(super) fn check_recent(&self, oracle: &mut Oracle) -> bool {
        let mut are_right = true;
        for token in self.unchecked.borrow_mut().drain(..) {
            are_right &= self.check(token, oracle);
        }
        are_right
    }

    /// Lets the recent guesses go unchecked.
    pub(super) fn forget_recent(&self) {
        self.unchecked.borrow_mut().clear();
    }

    fn text(&self, token: Lexeme) -> &'a str {
        &self.input[token.start..token.end]
    }

    /// `None` for a kind that needs no verdict.
    pub(super) fn base(&self, kind: u16) -> Option<u16> {
        self.origins
            .iter()
            .find(|origin| origin.base == kind || origin.derived == kind)
            .map(|origin| origin.base)
    }

    /// All that a token of this kind may count as.
    pub(super) fn choices(&self, kind: u16) -> impl Iterator<Item = u16> {
        let base = self.base(kind);
        let derived = self.origins.iter().filter(move |origin| Some(origin.base) == base);
        base.into_iter().chain(derived.map(|origin| origin.derived))
    }
}
