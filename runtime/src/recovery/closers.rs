//! Tries the places where the indentation says that a closer was lost.

use alloc::vec::Vec;

use super::edit::{Approach, BUDGET, Candidate, Edit, Insertion, Reason, confirm};
use super::layout::{Evidence, Suspect};
use super::literals::{is_separator, literal};
use super::relexing;
use crate::machine::{Machine, Simulator, Window};
use crate::tables::{Symbol, Tables};

/// What each token before the error adds to the budget: enough to read them all a few times.
const STEPS_PER_TOKEN: usize = 64;

/// The earliest suspect of the best evidence that gets past the error.
///
/// A false suspect before the true one leaves a closer over, and so fails. One after it would do
/// as well as the true one, because all that follows a lost closer is inside its construct.
pub(super) fn find_lost_closer(
    machine: &Machine,
    window: &mut Window,
    suspects: &[Suspect],
    error: usize,
) -> Option<Candidate> {
    let mut simulator = machine.simulator();
    let budget = BUDGET + STEPS_PER_TOKEN * error;
    let is_at_end = window.kind(error) == machine.tables.end();
    let last_dedent = suspects.iter().rfind(|suspect| suspect.evidence == Evidence::Dedent);
    for evidence in [Evidence::Dedent, Evidence::Realigned, Evidence::EmptyBody] {
        let mut approach = Approach { fork: simulator.fork(), next: 0 };
        for suspect in suspects.iter().filter(|suspect| suspect.evidence == evidence) {
            if simulator.steps > budget {
                return None;
            }
            approach.move_to(suspect.at, &mut simulator, window);
            // With several closers lost, no one of them lets the input end.
            let is_one_of_several = is_at_end
                && evidence == Evidence::Dedent
                && last_dedent.is_some_and(|last| last.at > suspect.at);
            let trial = Trial { suspect, approach: &approach, error, is_one_of_several };
            if let Some(candidate) = trial.run(&mut simulator, window) {
                return Some(candidate);
            }
        }
    }
    None
}

struct Trial<'a> {
    suspect: &'a Suspect,
    approach: &'a Approach,
    error: usize,
    is_one_of_several: bool,
}

impl Trial<'_> {
    /// Inserts as few of the lost tokens as will do. The fork of the result shares no stack.
    fn run(&self, simulator: &mut Simulator, window: &mut Window) -> Option<Candidate> {
        let Suspect { at, closer, .. } = *self.suspect;
        let tables = simulator.tables;
        let line_end = at.checked_sub(1).and_then(|before| window.line_end(before));
        let mut partial = None;
        for kinds in self.insertions(tables, line_end) {
            let insertion =
                |kind| Insertion { kind, name: tables.describe(Symbol::Terminal(kind)) };
            let inserted = kinds.into_iter().map(insertion).collect();
            let edit = Edit { at, deleted: 0, inserted, reason: Reason::Layout(closer) };
            simulator.steps += self.approach.fork.own_height();
            let Some(mut fork) = edit.simulate(self.approach, simulator, window) else { continue };
            if window.is_guided() {
                let trial =
                    relexing::Trial::after_edit(&edit, fork.clone(), simulator, window, self.error);
                if trial.is_some_and(|trial| !trial.swallows) {
                    return Some(Candidate { edit, fork: simulator.detach(&fork), next: at });
                }
                continue;
            }
            if !(at..self.error).all(|index| simulator.shift(&mut fork, window.ahead(index))) {
                continue;
            }
            if let Some(next) = confirm(simulator, &mut fork, window, self.error, self.error) {
                return Some(Candidate { edit, fork: simulator.detach(&fork), next });
            }
            if self.is_one_of_several && partial.is_none() {
                let fork = simulator.detach(&fork);
                partial = Some(Candidate { edit, fork, next: self.error });
            }
        }
        partial
    }

    /// More and more of the lost tokens. Last, the closer with a separator, for a line like `},`,
    /// or with the line end, if that is a token.
    fn insertions(&self, tables: &Tables, line_end: Option<u16>) -> Vec<Vec<u16>> {
        let lost = &self.suspect.lost;
        let mut all: Vec<Vec<u16>> = (1..=lost.len()).map(|count| lost[..count].to_vec()).collect();
        for kind in 0..tables.end() {
            if self.suspect.closer.opener.is_some()
                && literal(tables, kind).is_some_and(is_separator)
            {
                all.push([self.suspect.closer.kind, kind].into());
            }
        }
        all.extend(line_end.map(|kind| Vec::from([self.suspect.closer.kind, kind])));
        all
    }
}
