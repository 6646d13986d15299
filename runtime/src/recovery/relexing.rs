//! Judges edits in a grammar with modes, where each edit has tokens of its own after it.
//!
//! So progress is measured in bytes. An edit may *swallow* the error, by making a token such as
//! TEXT expected before it:
//!
//! ```text
//! {{ a b c }} d        delete `b c`               "}}" TEXT
//!      ^ expected "}}"  insert "}}" before `b`     TEXT, which is `b c }} d`
//! ```
//!
//! That always parses, and so proves little. It is taken only if no other edit gets far, and the
//! parse goes on well after the long token.

use alloc::vec::Vec;

use super::edit::{BUDGET, CONFIRMING_TOKENS, Edit};
use crate::machine::{Fork, Rereading, Simulator, Window};

/// After so many tokens, an edit is beyond doubt.
const CONVINCING_TOKENS: usize = 6;
/// How many bytes past the error a race first looks, and how many at most.
const FIRST_LAP: usize = 64;
const MAX_RACE: usize = 1 << 18;
/// What each byte of a race adds to the budget. The winner consumes those bytes.
const STEPS_PER_BYTE: usize = 32;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Running,
    /// With the token that it refuses.
    Failed {
        kind: u16,
        start: usize,
    },
    Accepted,
}

/// The parse after an edit.
#[derive(Clone)]
pub(super) struct Trial {
    rereading: Rereading,
    state: State,
    /// The start of the first token that is neither deleted nor before the error.
    resume: usize,
    /// How many tokens it has taken from there on.
    taken: usize,
    pub(super) swallows: bool,
}

impl Trial {
    /// Runs the fork after an edit, and gives the parse if it has recovered from the error.
    pub(super) fn after_edit(
        edit: &Edit,
        fork: Fork,
        simulator: &mut Simulator,
        window: &mut Window,
        error: usize,
    ) -> Option<Self> {
        let position = edit.position_after(window)?;
        let rereading = Rereading { mode: simulator.mode(&fork), fork, position };
        Self::confirm(rereading, simulator, window, edit.end().max(error))
    }

    /// The same for a fork that has given symbols up, and is to take the token `from` as it is.
    pub(super) fn after_skipping(
        from: usize,
        fork: Fork,
        simulator: &mut Simulator,
        window: &mut Window,
    ) -> Option<Self> {
        let unguided = simulator.tables.lexer.modes?.unguided();
        let rereading = Rereading { fork, position: window.position_before(from)?, mode: unguided };
        Self::confirm(rereading, simulator, window, from)
    }

    fn confirm(
        rereading: Rereading,
        simulator: &mut Simulator,
        window: &mut Window,
        first: usize,
    ) -> Option<Self> {
        let tables = simulator.tables;
        let (own, next) = (window.get(first), window.get(first + 1));
        let mut trial =
            Self { rereading, state: State::Running, resume: own.start, taken: 0, swallows: false };
        while trial.state == State::Running && trial.taken < CONFIRMING_TOKENS {
            if let Some(span) = trial.step(simulator, window) {
                trial.swallows |= span.start <= own.start && span.end > next.start.max(own.end);
            }
        }
        let has_recovered = match trial.state {
            State::Running | State::Accepted => true,
            // These are errors of their own, but a wrong mode makes bad text too.
            State::Failed { kind, .. } if kind == tables.end() => trial.taken > 0,
            State::Failed { kind, .. } => kind == tables.bad() && trial.taken > 1,
        };
        has_recovered.then_some(trial)
    }

    /// Gives the span of the token that it takes.
    fn step(
        &mut self,
        simulator: &mut Simulator,
        window: &mut Window,
    ) -> Option<core::ops::Range<usize>> {
        match window.step(&mut self.rereading, simulator) {
            Ok(token) => {
                if token.kind == simulator.tables.end() {
                    self.state = State::Accepted;
                }
                self.taken += usize::from(token.start >= self.resume || token.end > self.resume);
                Some(token.start..token.end)
            }
            Err(token) => {
                self.state = State::Failed { kind: token.kind, start: token.start };
                None
            }
        }
    }

    /// Runs on until it has taken so many tokens.
    pub(super) fn run_within(
        &mut self,
        tokens: usize,
        simulator: &mut Simulator,
        window: &mut Window,
    ) {
        while self.state == State::Running && self.taken < tokens {
            self.step(simulator, window);
        }
    }

    fn is_convincing(&self) -> bool {
        self.taken >= CONVINCING_TOKENS || self.progress() == usize::MAX
    }

    /// The greater, the further it has come. Those that are still running are level.
    pub(super) fn progress(&self) -> usize {
        match self.state {
            State::Failed { start, .. } => start,
            State::Running | State::Accepted => usize::MAX,
        }
    }
}

/// Runs the candidates side by side, and gives the first of those that get furthest.
pub(super) fn race(
    candidates: Vec<(Edit, Trial)>,
    simulator: &mut Simulator,
    window: &mut Window,
    error: usize,
) -> Option<Edit> {
    let mut plain = Vec::new();
    let mut swallowing = Vec::new();
    for (edit, trial) in candidates {
        if trial.swallows { swallowing.push((edit, trial)) } else { plain.push((edit, trial)) }
    }
    let start = window.get(error).start;
    let Some((edit, trial)) = furthest(plain, simulator, window, start) else {
        return furthest(swallowing, simulator, window, start).map(|(edit, _)| edit);
    };
    if trial.is_convincing() {
        return Some(edit);
    }
    // One long token gets far in bytes, even where the parse fails just after it.
    swallowing.retain_mut(|(_, rival)| {
        rival.run_within(CONVINCING_TOKENS, simulator, window);
        rival.is_convincing()
    });
    let rival = furthest(swallowing, simulator, window, start);
    let better = rival.filter(|(_, rival)| rival.progress() > trial.progress());
    Some(better.map_or(edit, |(edit, _)| edit))
}

fn furthest(
    mut runners: Vec<(Edit, Trial)>,
    simulator: &mut Simulator,
    window: &mut Window,
    start: usize,
) -> Option<(Edit, Trial)> {
    let budget = simulator.steps + 4 * BUDGET;
    let mut distance = FIRST_LAP;
    loop {
        for (_, trial) in &mut runners {
            while trial.state == State::Running
                && trial.rereading.position.offset < start + distance
            {
                trial.step(simulator, window);
            }
        }
        let best = runners.iter().map(|(_, trial)| trial.progress()).max()?;
        let mut left: Vec<(Edit, Trial)> = Vec::new();
        for (edit, trial) in runners {
            let is_same = |(_, old): &(Edit, Trial)| {
                old.rereading.position.offset == trial.rereading.position.offset
                    && simulator.are_equal(&old.rereading.fork, &trial.rereading.fork)
            };
            if trial.progress() == best && !left.iter().any(is_same) {
                left.push((edit, trial));
            }
        }
        runners = left;
        let is_running = runners.iter().any(|(_, trial)| trial.state == State::Running);
        if !is_running {
            return runners.into_iter().next();
        }
        if runners.len() == 1
            || distance >= MAX_RACE
            || simulator.steps > budget + STEPS_PER_BYTE * distance
        {
            // The one with the least unfinished is the likeliest to last.
            return runners.into_iter().min_by_key(|(_, trial)| trial.rereading.fork.height());
        }
        distance *= 2;
    }
}
