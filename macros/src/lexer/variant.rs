//! The automata of the modes. Each is the ordinary one with some matchers added or taken away.
//!
//! The rules for which token wins all take the form "once this has matched, those are out of the
//! race". So they drop nodes during the subset construction, and the result is an automaton like
//! any other, in which the last match wins.
//!
//! Take `contextual ">"` beside an ordinary `">>"`, and the text `>>`:
//!
//! | Can come next | `contextual` | `rivals` | Token |
//! |---|---|---|---|
//! | `">"` | `">"` | | `>`: once it has matched, `">>"` is out |
//! | `">"` or `">>"` | `">"` | `">>"` | `>>`: a rival stays in, and is longer |
//! | `">>"` | | | `>>`: this is the ordinary automaton |

use super::alphabet::Classes;
use super::matcher::{MatcherId, Matchers};
use crate::base::BitSet;

/// How an automaton differs from the ordinary one, which is the default.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Variant {
    /// The contextual terminals that can come next.
    pub contextual: BitSet<MatcherId>,
    /// The ordinary terminals that can come next, and start as one of those does.
    pub rivals: BitSet<MatcherId>,
    /// The terminals behind a tight gap that start as trivia does.
    pub tight: BitSet<MatcherId>,
    pub lacks_trivia: bool,
}

impl Variant {
    /// The matchers that take part at the start.
    pub fn matchers(&self, all: &Matchers) -> Vec<MatcherId> {
        let takes_part = |&id: &MatcherId| match all[id].terminal {
            None => !self.lacks_trivia,
            Some(_) => !all[id].is_contextual() || self.contextual.contains(id),
        };
        all.ids().filter(takes_part).collect()
    }

    /// Given the matchers that are complete at some state, in order, tells which stay in the race.
    pub fn survivors<'a>(
        &'a self,
        all: &'a Matchers,
        complete: &[MatcherId],
    ) -> impl Fn(MatcherId) -> bool + use<'a> {
        let has_tight = complete.iter().any(|&id| self.tight.contains(id));
        let ordinary_winner = complete.iter().find(|&&id| !self.contextual.contains(id));
        let has_trivia =
            !has_tight && ordinary_winner.is_some_and(|&id| all[id].separates_tokens());
        let has_contextual = !has_trivia && complete.iter().any(|&id| self.contextual.contains(id));
        move |id| {
            if all[id].separates_tokens() {
                // A line end that can come next is a token like any other.
                !has_tight || self.tight.contains(id)
            } else if self.contextual.contains(id) {
                !has_trivia || self.tight.contains(id)
            } else {
                !has_contextual || self.rivals.contains(id)
            }
        }
    }

    /// The first characters at which it may differ. At `blanks` the ordinary automaton has matched
    /// trivia, which comes before a contextual terminal.
    pub fn own_classes(&self, all: &Matchers, blanks: &Classes) -> Classes {
        let mut own = Classes::default();
        for id in self.contextual.iter() {
            own.add_all(&all[id].first.without(blanks));
        }
        for (id, matcher) in all.entries() {
            if self.tight.contains(id) || (self.lacks_trivia && matcher.terminal.is_none()) {
                own.add_all(&matcher.first);
            }
        }
        own
    }
}
