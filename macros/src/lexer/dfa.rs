//! The subset construction.

use super::alphabet::Alphabet;
use super::limit::Limit;
use super::matcher::{MatcherId, Matchers};
use super::nfa::{Nfa, Node, NodeId};
use super::variant::Variant;
use crate::base::{Id, IdVec, Interner, id};

id!(StateId);

/// For the patterns. Each character of a literal allows one more.
const MAX_STATES: usize = 10_000;
/// The runtime numbers states in 16 bits.
const MAX_STATES_WITH_LITERALS: usize = 65_000;
const MAX_CELLS: usize = 4_000_000;
const MAX_STEPS: usize = 10_000_000;

#[derive(Clone)]
pub struct State {
    /// For each class.
    pub next: Vec<StateId>,
    /// The matchers that are complete here, the winner first.
    pub accepts: Vec<MatcherId>,
    /// The matchers that can go on, in order.
    pub alive: Vec<MatcherId>,
}

#[derive(Clone, Default)]
pub struct Dfa {
    pub states: IdVec<StateId, State>,
}

impl StateId {
    /// The runtime's tables have the same two.
    pub const DEAD: Self = Self(0);
    pub const START: Self = Self(1);
}

/// What the automata of a grammar have used of the limits that they share.
#[derive(Default)]
pub struct Spent {
    states: usize,
    steps: usize,
}

impl Spent {
    pub fn on(dfa: &Dfa) -> Self {
        Self { states: dfa.states.len(), steps: 0 }
    }
}

/// What makes the automaton of a variant.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub matchers: &'a Matchers,
    pub variant: &'a Variant,
    /// For each class, whether the start has an edge for it.
    pub own_classes: &'a [bool],
}

impl Dfa {
    /// Fails with the matcher that is most to blame.
    pub(super) fn new(
        nfa: &Nfa,
        alphabet: &Alphabet,
        matchers: &[MatcherId],
    ) -> Result<Self, (MatcherId, Limit)> {
        Self::build(Subsets::new(nfa, None), alphabet, matchers, &mut Spent::default())
    }

    pub(super) fn of_variant(
        nfa: &Nfa,
        alphabet: &Alphabet,
        recipe: Recipe,
        spent: &mut Spent,
    ) -> Result<Self, (MatcherId, Limit)> {
        let matchers = recipe.variant.matchers(recipe.matchers);
        Self::build(Subsets::new(nfa, Some(recipe)), alphabet, &matchers, spent)
    }

    fn build(
        mut subsets: Subsets,
        alphabet: &Alphabet,
        matchers: &[MatcherId],
        spent: &mut Spent,
    ) -> Result<Self, (MatcherId, Limit)> {
        let nfa = subsets.nfa;
        subsets.steps = spent.steps;
        subsets.state(&[]);
        let mut start =
            subsets.closure(&matchers.iter().map(|&id| nfa.starts[id]).collect::<Vec<_>>());
        start.push(Subsets::START_MARK);
        subsets.sets.intern(start);

        let max_states = (MAX_STATES + nfa.literal_steps).min(MAX_STATES_WITH_LITERALS);
        let mut states = IdVec::default();
        let mut targets = vec![Vec::new(); alphabet.len];
        while states.len() < subsets.sets.len() {
            let id = states.next_id();
            states.push(subsets.expand(id, alphabet, &mut targets));
            let limit = if subsets.sets.len() > max_states {
                Limit::States(if max_states < MAX_STATES_WITH_LITERALS {
                    MAX_STATES
                } else {
                    max_states
                })
            } else if spent.states + subsets.sets.len() > MAX_STATES_WITH_LITERALS {
                Limit::States(MAX_STATES_WITH_LITERALS)
            } else if (spent.states + subsets.sets.len()) * alphabet.len > MAX_CELLS {
                Limit::Cells(MAX_CELLS)
            } else if subsets.steps > MAX_STEPS {
                Limit::Steps(MAX_STEPS)
            } else {
                continue;
            };
            return Err((subsets.culprit(), limit));
        }
        spent.states += states.len();
        spent.steps = subsets.steps;
        Ok(Self { states })
    }

    /// States are numbered breadth first, so the first that leads to one is on a shortest path.
    pub(super) fn shortest_text(&self, mut state: StateId, alphabet: &Alphabet) -> String {
        let mut text = Vec::new();
        let states = &self.states;
        while state != StateId::START && text.len() < 40 {
            let edge =
                |from: StateId| Some((from, states[from].next.iter().position(|&to| to == state)?));
            let Some((from, class)) = states.ids().find_map(edge) else { break };
            text.push(alphabet.example(class));
            state = from;
        }
        text.extend((state != StateId::START).then_some('…'));
        text.into_iter().rev().collect()
    }

    /// The state after a text.
    pub(super) fn walk(&self, text: &str, alphabet: &Alphabet) -> &State {
        let step = |state: StateId, c| self.states[state].next[alphabet.class(c)];
        &self.states[text.chars().fold(StateId::START, step)]
    }

    /// The live states that follow this one, in order.
    pub fn successors(&self, state: StateId) -> Vec<StateId> {
        let mut successors = self.states[state].next.clone();
        successors.retain(|next| next.0 != 0);
        successors.dedup();
        successors.sort_unstable();
        successors.dedup();
        successors
    }

    pub fn winner(&self, state: StateId) -> Option<MatcherId> {
        self.states[state].accepts.first().copied()
    }
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    recipe: Option<Recipe<'a>>,
    /// The steps and accepting nodes of each state, in order.
    sets: Interner<StateId, Vec<usize>>,
    /// The state that each node makes by itself, if known. Most edges lead to such a one.
    alone: Vec<StateId>,
    /// The value of `steps` at the start of the closure that last saw each node.
    seen: Vec<usize>,
    steps: usize,
}

// Slices and `while` loops, since this runs unoptimised for each cell of the table.
impl<'a> Subsets<'a> {
    /// Sets the start apart from any state with the same nodes.
    const START_MARK: usize = usize::MAX;

    fn new(nfa: &'a Nfa, recipe: Option<Recipe<'a>>) -> Self {
        let (alone, seen) = (vec![StateId::DEAD; nfa.nodes.len()], vec![0; nfa.nodes.len()]);
        Self { nfa, recipe, sets: Interner::default(), alone, seen, steps: 0 }
    }

    fn expand(&mut self, id: StateId, alphabet: &Alphabet, targets: &mut [Vec<NodeId>]) -> State {
        let (mut accepts, mut alive, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        for &node in &self.sets[id] {
            match self.nfa.nodes.get(node) {
                Some(&(Node::Step(set, next), matcher)) => {
                    if alive.last() != Some(&matcher) {
                        alive.push(matcher);
                    }
                    let (members, mut i) = (alphabet.members[set].as_slice(), 0);
                    self.steps += members.len();
                    while i < members.len() {
                        if targets[members[i]].is_empty() {
                            classes.push(members[i]);
                        }
                        targets[members[i]].push(next);
                        i += 1;
                    }
                }
                Some(&(_, matcher)) => accepts.push(matcher),
                None => {}
            }
        }
        let mut next = vec![StateId::DEAD; alphabet.len];
        let mut last = None;
        let own_classes = self.recipe.filter(|_| id == StateId::START).map(|it| it.own_classes);
        for &class in &classes {
            if own_classes.is_some_and(|own| !own[class]) {
                continue;
            }
            next[class] = match (targets[class].as_slice(), last) {
                (&[node], _) => self.state_of(node),
                (nodes, Some(last)) if nodes == targets[last] => next[last],
                _ if self.steps > MAX_STEPS => break,
                (nodes, _) => {
                    last = Some(class);
                    self.state(nodes)
                }
            };
        }
        for class in classes {
            targets[class].clear();
        }
        State { next, accepts, alive }
    }

    fn state_of(&mut self, node: NodeId) -> StateId {
        if self.alone[node.index()].index() == 0 {
            self.alone[node.index()] = self.state(&[node]);
        }
        self.alone[node.index()]
    }

    fn state(&mut self, nodes: &[NodeId]) -> StateId {
        let closure = self.closure(nodes);
        self.sets.intern(closure)
    }

    fn closure(&mut self, nodes: &[NodeId]) -> Vec<usize> {
        self.steps += 1;
        let (stamp, seen) = (self.steps, self.seen.as_mut_slice());
        let (mut pending, mut closure) = (nodes.to_vec(), Vec::new());
        while let Some(node) = pending.pop() {
            // A node costs about as much here as this many edges do in `expand`.
            self.steps += 4;
            if seen[node.index()] != stamp {
                seen[node.index()] = stamp;
                match &self.nfa.nodes[node].0 {
                    Node::Fork(next) => pending.extend_from_slice(next),
                    _ => closure.push(node.index()),
                }
            }
        }
        closure.sort_unstable();
        for branch in self.nfa.lazy.iter().filter(|branch| seen[branch.start] == stamp) {
            closure.retain(|node| !branch.contains(node));
        }
        if let Some(recipe) = self.recipe {
            self.drop_losers(recipe, &mut closure);
        }
        closure
    }

    fn drop_losers(&self, recipe: Recipe, closure: &mut Vec<usize>) {
        let nodes: &[(Node, MatcherId)] = &self.nfa.nodes;
        let mut complete = Vec::new();
        for &node in closure.iter() {
            if let (Node::Accept, matcher) = nodes[node] {
                complete.push(matcher);
            }
        }
        if !complete.is_empty() {
            let survives = recipe.variant.survivors(recipe.matchers, &complete);
            closure.retain(|&node| survives(nodes[node].1));
        }
    }

    /// The matcher with the most nodes in the newest state.
    fn culprit(&self) -> MatcherId {
        let mut counts = IdVec::filled(0, self.nfa.starts.len());
        for &node in self.sets.last().into_iter().flatten() {
            if let Some(node) = self.nfa.nodes.get(node) {
                counts[node.1] += 1;
            }
        }
        counts.ids().max_by_key(|&id| counts[id]).unwrap_or(MatcherId::new(0))
    }
}
