//! Decides, for each first character, how the generated lexer finds the token.
//!
//! With `"("`, `"<"`, `"<="`, `"if"` and `NAME = "[a-z]+"`:
//!
//! | First | Route | Why |
//! |---|---|---|
//! | a space | `Blank` | it is skipped without the automaton |
//! | `(` | `Deferred` | the byte tells the kind, so the scan waits until the token is consumed |
//! | `<` | `Eager` | only a scan tells `"<"` from `"<="` |
//! | a letter | `Eager` | `NAME` is the *host* of `"if"`, so its text is looked up |
//! | `?` | `Bad` | no token starts so |

use super::{Dfa, Lexer, MatcherId, Modes, StateId, VariantId, keywords};
use crate::base::graph::{self, Components, Graph};
use crate::base::{BitSet, Id, IdVec};
use crate::syntax::Lexing;

/// No more states than this become code, which keeps builds quick.
const MAX_STATES_AS_CODE: usize = 256;
/// The same, for the automata of all the modes together.
const MAX_STATES_OF_MODES: usize = 1024;
/// The cursor's mark for a blank. Its table of first bytes has room for the kinds below this.
const BLANK: usize = 254;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    /// No token starts so.
    Bad,
    /// The character is trivia, whatever follows.
    Blank,
    /// Only this token starts so, and it starts in no way that another does.
    Deferred(MatcherId),
    /// Generated code scans the token to learn its kind.
    Eager,
    /// The runtime's lexer does, since the code would be too large.
    Tables,
}

#[derive(Default)]
pub struct Plan {
    /// The automaton without the keywords.
    pub dfa: Dfa,
    pub keywords: Vec<MatcherId>,
    /// The patterns whose matches may be keywords.
    pub hosts: BitSet<MatcherId>,
    /// For each class.
    pub routes: Vec<Route>,
    /// The states from which a scan may have to fall back over any length of text.
    pub wasteful: BitSet<StateId>,
}

impl Plan {
    pub fn new(lexer: &Lexer) -> Self {
        let mut keywords = Vec::new();
        let mut hosts = BitSet::default();
        let mut others = Vec::new();
        for id in lexer.matchers.ids().filter(|&id| !lexer.matchers[id].is_contextual()) {
            match keywords::host(lexer, id) {
                Some(host) => {
                    hosts.insert(host);
                    keywords.push(id);
                }
                None => others.push(id),
            }
        }
        let smaller =
            (!keywords.is_empty()).then(|| Dfa::new(&lexer.nfa, &lexer.alphabet, &others));
        let dfa = smaller.and_then(Result::ok).unwrap_or_else(|| lexer.dfa.clone());
        let mut plan = Self { dfa, keywords, hosts, ..Self::default() };
        if !plan.dfa.states.is_empty() {
            let graph = plan.small_part(MAX_STATES_AS_CODE);
            plan.find_wasteful(&graph);
            plan.route(lexer, &graph);
        }
        plan
    }

    /// A plan for the own part of each variant. Its routes are `Eager`, `Tables` or `Bad`.
    pub fn of_variants(modes: &Modes) -> IdVec<VariantId, Self> {
        let used = modes.used_variants();
        let mut room = MAX_STATES_OF_MODES;
        let mut plans = IdVec::default();
        for (id, dfa) in modes.automata.entries() {
            let mut plan = Self { dfa: dfa.clone(), ..Self::default() };
            let graph =
                plan.small_part(if used.contains(id) { room.min(MAX_STATES_AS_CODE) } else { 0 });
            room -= graph::reachable(&graph, [StateId::START]).len() - 1;
            plan.find_wasteful(&graph);
            let route = |first: &StateId| match *first {
                StateId::DEAD => Route::Bad,
                _ if graph[StateId::START].contains(first) => Route::Eager,
                _ => Route::Tables,
            };
            plan.routes = plan.first_states().iter().map(route).collect();
            plans.push(plan);
        }
        plans
    }

    /// Whether the generated code may leave a token to the runtime's lexer.
    pub fn asks_tables(&self) -> bool {
        self.routes.contains(&Route::Tables) || !self.wasteful.is_empty()
    }

    fn first_states(&self) -> &[StateId] {
        &self.dfa.states[StateId::START].next
    }

    /// The edges of the states that become code: all that follow some of the first characters.
    fn small_part(&self, max_states: usize) -> Graph<StateId> {
        let mut graph = Graph::filled(Vec::new(), self.dfa.states.len());
        let mut parts = Vec::new();
        for first in self.dfa.successors(StateId::START) {
            let mut part = vec![first];
            let mut seen = BitSet::single(first);
            let mut done = 0;
            while done < part.len() && part.len() <= max_states {
                if graph[part[done]].is_empty() {
                    graph[part[done]] = self.dfa.successors(part[done]);
                }
                part.extend(graph[part[done]].iter().filter(|&&next| seen.insert(next)));
                done += 1;
            }
            parts.push((part.len(), first, seen));
        }
        // The smallest go first, so that many first characters fit.
        parts.sort();
        let mut chosen = BitSet::default();
        for (_, first, mut part) in parts {
            part.add_all(&chosen);
            if part.len() <= max_states {
                chosen = part;
                graph[StateId::START].push(first);
            }
        }
        for state in graph.ids().filter(|&state| state != StateId::START && !chosen.contains(state))
        {
            graph[state].clear();
        }
        graph
    }

    /// Those are the states on or after a cycle without matches, which itself comes after a match.
    ///
    /// With `"a"` and the pattern `a+b`, a scan of `aaa…` reads it all and falls back to one `a`.
    /// To do that for each `a` would take quadratic time.
    fn find_wasteful(&mut self, graph: &Graph<StateId>) {
        let accepts = |state: &StateId| self.dfa.winner(*state).is_some();
        let after_match = graph::reachable(graph, graph.ids().filter(accepts));
        let mut barren = Graph::filled(Vec::new(), graph.len());
        for state in after_match.iter().filter(|state| !accepts(state)) {
            barren[state] = graph[state].iter().copied().filter(|next| !accepts(next)).collect();
        }
        let components = Components::new(&barren);
        self.wasteful = graph::reachable(&barren, components.cyclic(&barren).map(|cycle| cycle[0]));
    }

    fn route(&mut self, lexer: &Lexer, graph: &Graph<StateId>) {
        let classes = lexer.alphabet.beyond_ascii().into_iter();
        let beyond_ascii: BitSet<_> = classes.map(|class| self.first_states()[class]).collect();
        let mut deferrable: IdVec<MatcherId, bool> = (lexer.matchers.entries())
            .map(|(id, matcher)| {
                matcher.terminal.is_some_and(|terminal| terminal.index() < BLANK)
                    && matcher.scanner.is_none()
                    && matcher.lexing == Lexing::Ordinary
                    && !self.hosts.contains(id)
            })
            .collect();
        // How a token is consumed must not depend on the mode that found it.
        if let Some(modes) = &lexer.modes {
            for winner in modes.winners().iter() {
                deferrable[winner] = false;
            }
        }
        let mut routes = IdVec::filled(Route::Bad, graph.len());
        let mut reach = IdVec::filled(BitSet::default(), graph.len());
        for first in self.dfa.successors(StateId::START) {
            let state = &self.dfa.states[first];
            let matchers = [state.accepts.as_slice(), &state.alive].concat();
            reach[first] = graph::reachable(graph, [first]);
            routes[first] = match matchers.first() {
                _ if !graph[StateId::START].contains(&first) => Route::Tables,
                Some(&only)
                    if matchers.iter().all(|&matcher| matcher == only)
                        && !beyond_ascii.contains(first)
                        && !reach[first].intersects(&self.wasteful) =>
                {
                    Route::Deferred(only)
                }
                _ => Route::Eager,
            };
            if !matches!(routes[first], Route::Deferred(_)) {
                for &matcher in matchers.iter() {
                    deferrable[matcher] = false;
                }
            }
        }
        let blanks = self.blanks(lexer, graph, &reach);
        let route = |&first: &StateId| match routes[first] {
            _ if blanks.contains(first) => Route::Blank,
            Route::Deferred(matcher) if !deferrable[matcher] => Route::Eager,
            route => route,
        };
        self.routes = self.first_states().iter().map(route).collect();
    }

    /// The first states of trivia that may be skipped a character at a time: whatever it goes on to
    /// match is trivia, and is made of characters that lead to these states.
    fn blanks(
        &self,
        lexer: &Lexer,
        graph: &Graph<StateId>,
        reach: &IdVec<StateId, BitSet<StateId>>,
    ) -> BitSet<StateId> {
        let is_trivia = |state| {
            self.dfa.winner(state).is_some_and(|id| {
                let matcher = &lexer.matchers[id];
                matcher.terminal.is_none() && matcher.scanner.is_none() && !self.hosts.contains(id)
            })
        };
        let firsts = graph[StateId::START].iter().copied();
        let mut blanks: BitSet<_> =
            firsts.filter(|&first| reach[first].iter().all(is_trivia)).collect();
        loop {
            let takes_only_blanks = |state: StateId| {
                let mut edges = self.dfa.states[state].next.iter().zip(self.first_states());
                edges.all(|(&next, &first)| next == StateId::DEAD || blanks.contains(first))
            };
            let kept =
                blanks.iter().filter(|&first| reach[first].iter().all(takes_only_blanks)).collect();
            if kept == blanks {
                return blanks;
            }
            blanks = kept;
        }
    }
}
