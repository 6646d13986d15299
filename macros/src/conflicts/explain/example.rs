//! A shortest input that reaches a conflict, and how each production goes on from there.
//!
//! ```text
//! S -> "(" A "x" ")"      A -> "x" "y" | ε       the conflict is in `A`, on "x"
//!
//! ( • ⟨x y⟩ x )           the *context* is the call of `A` in `S`, with shortest sentences round it
//! ( • ⟨⟩ x )              for an empty choice, it must be one where the lookahead can follow
//! ```

use std::rc::Rc;

use super::Explainer;
use super::derivation::Derivation;
use super::shortest::{Expansion, Queue, Starts, Use};
use crate::base::BitSet;
use crate::grammar::{Item, NtId, Role, TerminalId};
use crate::table::{Choice, Conflict, ConflictKind};

/// The most productions that an example goes on with.
const MAX_BRANCHES: usize = 3;

#[derive(Debug)]
pub struct Example {
    /// An entry, unless none reaches the conflict.
    pub root: NtId,
    pub lookahead: TerminalId,
    pub branches: Vec<Branch>,
    /// Why the lookahead can follow, if a branch needs that.
    pub follow: Option<Follow>,
}

/// A sentence that takes one of the productions. All agree up to the choice, and on the lookahead.
#[derive(Debug)]
pub struct Branch {
    pub choice: Choice,
    pub derivation: Derivation,
    /// The symbols to go into, from the production down to the lookahead. None if it is empty.
    pub opening: Vec<Use>,
}

#[derive(Debug)]
pub struct Follow {
    /// The calls that lead out from the conflict, up to the one that the lookahead comes after.
    pub calls: Vec<Use>,
    /// From the symbol that comes after that call down to the lookahead. None for the end of input.
    pub opening: Vec<Use>,
}

/// The calls from a nonterminal out to a root, innermost first.
pub struct Context {
    pub root: NtId,
    pub calls: Vec<Use>,
}

/// A terminal that must come next, and the ways to it.
type Wanted<'a> = Option<(TerminalId, &'a Starts)>;

impl Explainer<'_> {
    pub(super) fn example(&mut self, conflict: &Conflict) -> Option<Example> {
        let mut choices = self.rivals(conflict);
        choices.retain(|choice| self.shortest.length(&choice.of(self.bnf).items).is_some());
        if choices.len() > MAX_BRANCHES {
            choices.drain(MAX_BRANCHES - 1..choices.len() - 1);
        }
        let owner = choices.get(1)?.owner;
        if let ConflictKind::BothEmpty | ConflictKind::EmptyRound = conflict.kind {
            return self.example_on(&choices, None);
        }
        let mut terminals = self.sets.select(owner, choices[0].of(self.bnf));
        for choice in &choices[1..] {
            terminals = terminals.intersection(&self.sets.select(owner, choice.of(self.bnf)));
        }
        if conflict.kind != ConflictKind::LeftRecursion {
            terminals = terminals.intersection(&conflict.terminals);
        }
        let length = |example: &Example| {
            let derivation = &example.branches[0].derivation;
            (derivation.forked().start, derivation.tokens.len())
        };
        // With many conflicts, an example for each counts for more than the very shortest.
        let tries = if self.budget.0 > super::EXAMPLE_STEPS * 3 / 4 { 4 } else { 1 };
        let examples = terminals.iter().take(4).filter_map(|t| self.example_on(&choices, Some(t)));
        examples.take(tries).min_by_key(length)
    }

    /// Productions of one nonterminal that the parser cannot choose between.
    pub(super) fn rivals(&self, conflict: &Conflict) -> Vec<Choice> {
        let bnf = self.bnf;
        if !matches!(conflict.kind, ConflictKind::LeftRecursion | ConflictKind::EmptyRound) {
            return conflict.choices.clone();
        }
        let is_fit = |choice: Choice| match self.shortest.length(&choice.of(bnf).items) {
            Some(length) => length == 0 || conflict.kind == ConflictKind::LeftRecursion,
            None => false,
        };
        // The shortest sentence of some member leaves the cycle at once.
        let pair = |&round: &Choice| {
            let exit = self.shortest.best[round.owner]?.1;
            let is_exit = conflict.choices.binary_search(&exit).is_err();
            (exit != round && is_fit(round)).then_some((!is_exit, [round, exit]))
        };
        let best = conflict.choices.iter().filter_map(pair).min_by_key(|pair| pair.0);
        best.map_or(Vec::new(), |pair| pair.1.to_vec())
    }

    /// Without a lookahead, each production matches as little as it can.
    fn example_on(&mut self, choices: &[Choice], next: Option<TerminalId>) -> Option<Example> {
        let bnf = self.bnf;
        let starts = match next {
            Some(terminal) => Some(self.starts(terminal)?),
            None => None,
        };
        let wanted = next.zip(starts.as_deref());
        let openings: Vec<_> = choices.iter().map(|&c| self.opening(c, 0, wanted)).collect();
        let follower = wanted.filter(|_| openings.iter().any(Vec::is_empty));
        let context = self.context(choices[0].owner, follower)?;
        let follow = follower.map(|_| self.follow(&context, follower));

        let mut branches = Vec::new();
        for (&choice, opening) in choices.iter().zip(openings) {
            let mut steps = Vec::new();
            for call in context.calls.iter().rev() {
                call.enter(bnf, &mut steps);
            }
            let fork = steps.len();
            for place in &opening {
                place.enter(bnf, &mut steps);
            }
            if opening.is_empty() {
                steps.push(Expansion::Take(choice));
                Expansion::pass(&choice.of(bnf).items, &mut steps);
                if let Some(follow) = &follow {
                    self.go_on(follow, &mut steps);
                }
            }
            let derivation = self.derive(&steps, fork)?;
            branches.push(Branch { choice, derivation, opening });
        }
        let ahead = |d: &Derivation| d.tokens.get(d.forked().start).copied();
        let lookahead = ahead(&branches[0].derivation);
        // A set may owe a terminal to a production that derives nothing.
        let agree = branches.iter().all(|branch| ahead(&branch.derivation) == lookahead);
        let lookahead = lookahead.unwrap_or(self.end);
        (agree && next.is_none_or(|next| next == lookahead)).then_some(Example {
            root: context.root,
            lookahead,
            branches,
            follow,
        })
    }

    fn starts(&mut self, terminal: TerminalId) -> Option<Rc<Starts>> {
        if self.starts[terminal].is_none() {
            self.budget.spend(self.bnf.nonterminals.len() / 8)?;
            let starts = self.shortest.starts(self.bnf, terminal, &mut self.budget)?;
            self.starts[terminal] = Some(Rc::new(starts));
        }
        self.starts[terminal].clone()
    }

    pub(super) fn derive(&mut self, steps: &[Expansion], fork: usize) -> Option<Derivation> {
        let derivation = Derivation::new(self.bnf, &self.shortest, steps, fork);
        self.budget.spend(derivation.as_ref().map_or(5_000, |d| d.taken.len()))?;
        derivation
    }

    /// The way from the first item at or after `from` that can start with the terminal, down to it.
    fn opening(&self, choice: Choice, from: usize, wanted: Wanted) -> Vec<Use> {
        let Some((terminal, starts)) = wanted else { return Vec::new() };
        let inner = |item: Item| Some(starts[item.callee()?]?.1);
        let opens = |&item: &Item| match item {
            Item::Terminal(found, _) => found == terminal,
            _ => inner(item).is_some(),
        };
        let corners = self.sets.left_corners(&choice.of(self.bnf).items[from..]);
        let first = corners.iter().position(opens);
        let first = first.map(|at| Use { choice, at: from + at, before: 0, after: 0 });
        std::iter::successors(first, |place| inner(place.choice.of(self.bnf).items[place.at]))
            .collect()
    }

    /// The context with the fewest tokens before the nonterminal, then the fewest after it.
    pub(super) fn context(&mut self, inner: NtId, wanted: Wanted) -> Option<Context> {
        struct Visit {
            at: NtId,
            /// Whether the wanted terminal is still to be found.
            is_open: bool,
            cost: u64,
            from: Option<(usize, Use)>,
        }
        let mut visits = vec![Visit { at: inner, is_open: wanted.is_some(), cost: 0, from: None }];
        let mut seen = [BitSet::default(), BitSet::default()];
        let mut queue = Queue::default();
        queue.push(0, 0);
        let mut found = None;
        while let Some((_, index)) = queue.pop() {
            let Visit { at, is_open, cost, .. } = visits[index];
            if !seen[usize::from(is_open)].insert(at) {
                continue;
            }
            if self.bnf.entries.contains(&at)
                && (!is_open || wanted.is_some_and(|wanted| wanted.0 == self.end))
            {
                found = Some(index);
                break;
            }
            // Nothing calls the pattern of a guard.
            let is_whole =
                self.bnf.nonterminals[at].role == Role::Rule || self.shortest.uses[at].is_empty();
            if !is_open && is_whole {
                found.get_or_insert(index);
            }
            self.budget.spend(1 + self.shortest.uses[at].len())?;
            for &call in &self.shortest.uses[at] {
                let is_open = is_open && self.opening(call.choice, call.at + 1, wanted).is_empty();
                if !is_open || call.after == 0 {
                    // With the distance that is left, the search heads straight for an entry.
                    let cost = cost.saturating_add(call.cost());
                    let left = self.shortest.distance[call.choice.owner].unwrap_or(u64::MAX / 2);
                    queue.push(cost.saturating_add(left), visits.len());
                    visits.push(Visit {
                        at: call.choice.owner,
                        is_open,
                        cost,
                        from: Some((index, call)),
                    });
                }
            }
        }
        let root = &visits[found?];
        let path = std::iter::successors(root.from, |from| visits[from.0].from);
        let mut calls: Vec<_> = path.map(|from| from.1).collect();
        calls.reverse();
        Some(Context { root: root.at, calls })
    }

    fn follow(&self, context: &Context, wanted: Wanted) -> Follow {
        let mut follow = Follow { calls: Vec::new(), opening: Vec::new() };
        for &call in &context.calls {
            follow.calls.push(call);
            follow.opening = self.opening(call.choice, call.at + 1, wanted);
            if !follow.opening.is_empty() {
                break;
            }
        }
        follow
    }

    /// Adds the steps from the end of an empty production to the lookahead.
    fn go_on(&self, follow: &Follow, steps: &mut Vec<Expansion>) {
        let ([passed @ .., last], [first, deeper @ ..]) = (&follow.calls[..], &follow.opening[..])
        else {
            return;
        };
        for call in passed {
            Expansion::pass(&call.choice.of(self.bnf).items[call.at + 1..], steps);
        }
        Expansion::pass(&last.choice.of(self.bnf).items[last.at + 1..first.at], steps);
        for place in deeper {
            place.enter(self.bnf, steps);
        }
    }
}
