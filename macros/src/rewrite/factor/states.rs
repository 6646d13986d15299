//! The subset construction: each set of threads becomes a helper.

use std::collections::HashMap;

use super::facts::Facts;
use super::parts::{Kind, PartId, Parts};
use super::steps::{Obstacle, Steps};
use super::threads::{Checkpoint, Key, Thread, first_of};
use super::{Failure, MAX_CHECKPOINTS, MAX_STATES, Reach};
use crate::base::{Budget, Id};
use crate::grammar::*;

/// Factors some productions of `root`.
pub struct Attempt<'a, 'b> {
    pub facts: &'a Facts<'b>,
    pub parts: &'a mut Parts<'b>,
    pub values: &'a mut Values,
    pub root: NtId,
    pub reach: Reach,
    /// How many more parts it may copy.
    pub budget: Budget,
    /// Whether it wrote a call out to find its end, which a shorter reach might not do.
    pub used_reach: bool,
    /// Whether it wrote a call out because an action had to wait.
    pub met_user_code: bool,
    /// Calls of states are numbered from here.
    pub first_id: usize,
    pub states: Vec<(Vec<Checkpoint>, Vec<Thread>)>,
    pub ids: HashMap<(Vec<Checkpoint>, Vec<Key>), usize>,
}

impl Attempt<'_, '_> {
    /// The productions of each state. The first state replaces these productions of the root.
    pub fn run(&mut self, indices: &[usize]) -> Result<Vec<Vec<Production>>, Failure> {
        let written = &self.facts.bnf.nonterminals[self.root].productions;
        let rests = self.parts.productions(self.root);
        let thread = |&index: &usize| Thread {
            rest: rests[index].clone(),
            waiting: Vec::new(),
            banned: written[index].yields.clone(),
            origins: written[index].origins.clone(),
        };
        self.states.push((Vec::new(), indices.iter().map(thread).collect()));
        let mut done = Vec::new();
        while let Some((checkpoints, threads)) = self.states.get_mut(done.len()) {
            let (checkpoints, threads) = (std::mem::take(checkpoints), std::mem::take(threads));
            done.push(self.choose(&checkpoints, threads)?);
        }
        Ok(done)
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Failure> {
        self.budget.spend(amount).ok_or(Failure::Size)
    }

    /// The production for threads that start with the same symbol, unless an obstacle keeps them
    /// from taking it together.
    pub fn production(
        &mut self,
        checkpoints: &[Checkpoint],
        threads: &[Thread],
    ) -> Result<Option<Production>, Failure> {
        self.spend(threads.iter().map(Thread::size).sum())?;
        let (mut origins, mut yields) = (Vec::new(), Terminals::default());
        for thread in threads {
            origins = crate::rewrite::corner::joined(&origins, &thread.origins);
            yields.add_all(&thread.banned);
        }
        let (checkpoints, threads) = (checkpoints.to_vec(), threads.to_vec());
        let mut steps =
            Steps { parts: self.parts, root: self.root, threads, checkpoints, items: Vec::new() };
        steps.catch_up(self.values);
        steps.forget_unused();
        if steps.threads.len() > 1
            && let Err(obstacle) = steps.advance()
        {
            self.met_user_code |= obstacle == Obstacle::UserCode;
            return Ok(None);
        }
        let Steps { mut threads, checkpoints, mut items, .. } = steps;
        if let [only] = &mut threads[..] {
            self.finish(only, &mut items);
        }
        if threads.len() > 1 || !threads[0].rest.is_empty() {
            items.push(Item::Call(self.state(checkpoints, threads)?, origins[0].loc));
        }
        Ok(Some(Production { items, guard: None, yields, origins }))
    }

    /// Takes a lone thread up to the next call whose end is open. It also stops before a helper or
    /// the user's code, so that threads with the same end share those: copies would slow the build,
    /// and rustc could not infer the type of an option in a copy that only ever sees `None`.
    fn finish(&mut self, thread: &mut Thread, items: &mut Vec<Item>) {
        let (head, len) = (thread.head(self.parts), thread.rest.len());
        let stop = (usize::from(items.is_empty())..len).find(|&at| {
            let part = &self.parts.all[thread.rest[at]];
            part.kind == Kind::Value && part.effect.runs_user_code
                || at + 1 < len && self.is_helper(thread.rest[at])
                || at > head && self.has_open_end(thread, at)
        });
        if stop.is_none() {
            self.keep_last_call_last(thread);
        }
        let rest = thread.rest.split_off(stop.unwrap_or(thread.rest.len()));
        self.parts.write(&std::mem::replace(&mut thread.rest, rest), items);
        thread.banned = Terminals::default();
    }

    /// A helper's loop must end in its call, so another thread's variables are forgotten before.
    fn keep_last_call_last(&self, thread: &mut Thread) {
        let all = &self.parts.all;
        let Some(at) = thread.rest.iter().rposition(|&part| all[part].is_symbol()) else { return };
        let call = &all[thread.rest[at]];
        let is_free = |&part: &PartId| match all[part].items[..] {
            [Item::Value(ValueOp::Forget(slot))] => !call.effect.uses.contains(&slot),
            _ => false,
        };
        if self.is_helper(thread.rest[at]) && thread.rest[at + 1..].iter().all(is_free) {
            thread.rest[at..].rotate_left(1);
        }
    }

    /// Whether the part is a call that must be written out to see where it ends.
    pub fn has_open_end(&mut self, thread: &Thread, at: usize) -> bool {
        let Kind::Call(callee) = self.parts.all[thread.rest[at]].kind else { return false };
        let is_in_reach = match self.reach {
            Reach::Rules => true,
            Reach::Helpers => self.is_helper(thread.rest[at]),
            Reach::Prefixes => false,
        };
        let Facts { continuers, opaque, sets, .. } = self.facts;
        let is_open = is_in_reach
            && !continuers[callee].is_empty()
            && !opaque.contains(callee)
            && first_of(self.parts, sets, &thread.rest[at + 1..])
                .terminals
                .intersects(&continuers[callee]);
        self.used_reach |= is_open;
        is_open
    }

    fn is_helper(&self, part: PartId) -> bool {
        let callee = self.parts.all[part].items[0].callee();
        callee.is_some_and(|callee| self.facts.bnf.nonterminals[callee].role != Role::Rule)
    }

    fn state(
        &mut self,
        checkpoints: Vec<Checkpoint>,
        threads: Vec<Thread>,
    ) -> Result<NtId, Failure> {
        if checkpoints.len() > MAX_CHECKPOINTS {
            return Err(Failure::Waiting);
        }
        let mut keys: Vec<Key> = threads.iter().map(|thread| thread.key(self.parts)).collect();
        keys.sort();
        keys.dedup();
        let next = self.states.len();
        let index = *self.ids.entry((checkpoints.clone(), keys)).or_insert(next);
        if index == next {
            if next > MAX_STATES {
                return Err(Failure::Size);
            }
            self.states.push((checkpoints, threads));
        }
        Ok(NtId::new(self.first_id + index))
    }
}
