//! Picks the way to go on, where guards with rules have looked at an error.
//!
//! ```text
//! (a b) => a      as an expression, insert "+" before `b`    fails at `=>`
//!    ^            as parameters, insert "," before `b`       parses to the end: the way
//! ```

use core::cmp::Reverse;

use super::edit::{Approach, ErrorSite};
use super::relexing::Trial;
use super::search::Search;
use super::survey::Survey;
use crate::machine::{Furthest, Machine, Simulator, Window};

/// For how many tokens after its repair a way is followed.
const MAX_TOKENS: usize = 4096;

/// The greater, the better a way can be repaired.
#[derive(PartialEq, PartialOrd)]
struct Prospect {
    /// The offset of the next error, or else `usize::MAX`.
    progress: usize,
    cost: Reverse<usize>,
}

/// Has the window follow the first of the ways with the best repair.
///
/// A pattern may ask for more than its alternative does, so that on its way nothing refuses the
/// error. If all ways are like that, this follows the true verdicts, and gives `None`.
pub(super) fn follow_best_way(
    furthest: &Furthest,
    machine: &Machine,
    window: &mut Window,
    input: &str,
) -> Option<ErrorSite> {
    let mut best = None;
    for way in &furthest.ways {
        let at = furthest.follow(way, machine.stack(), window);
        let mut simulator = machine.simulator();
        let mut fork = simulator.fork();
        let stop = (0..=at).find(|&index| !simulator.shift(&mut fork, window.ahead(index)));
        let Some(error) = stop.map(|stop| ErrorSite { stop, at }) else { continue };
        if furthest.ways.len() == 1 {
            return Some(error);
        }
        let prospect = prospect(machine, window, input, error);
        if best.as_ref().is_none_or(|(old, _, _)| prospect > *old) {
            best = Some((prospect, way, error));
        }
    }
    let way = best.as_ref().map_or(&[][..], |(_, way, _)| way);
    furthest.follow(way, machine.stack(), window);
    best.map(|(_, _, error)| error)
}

fn prospect(
    machine: &Machine,
    window: &mut Window,
    input: &str,
    error: ErrorSite,
) -> Option<Prospect> {
    let tables = machine.tables;
    let survey = Survey::without_layout(machine, window, error.stop);
    let edit = Search::new(tables, input, &survey, window, error.at).run(None)?;
    let simulator = &mut Simulator::new(tables, &survey.stack);
    let mut approach = Approach { fork: simulator.fork(), next: survey.near };
    approach.move_to(edit.at, simulator, window);
    let mut fork = edit.simulate(&approach, simulator, window)?;
    let mut progress = usize::MAX;
    if window.is_guided() {
        let mut trial = Trial::after_edit(&edit, fork, simulator, window, error.at)?;
        trial.run_within(MAX_TOKENS, simulator, window);
        progress = trial.progress();
    } else {
        for index in edit.end()..error.at + MAX_TOKENS {
            if fork.height() > 0 && !simulator.shift(&mut fork, window.ahead(index)) {
                progress = window.get(index).start;
                break;
            }
        }
    }
    Some(Prospect { progress, cost: Reverse(edit.deleted.max(edit.inserted.len())) })
}
