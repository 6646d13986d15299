//! Splits a state's threads into groups that one token tells apart.

use std::collections::{HashMap, HashSet};

use super::parts::{Class, Kind};
use super::states::Attempt;
use super::threads::{Checkpoint, Key, Thread, first_of};
use super::{Failure, MAX_NESTING, Reach};
use crate::grammar::*;
use crate::rewrite::corner::joined;

/// Threads with the same first symbol, or one thread that has none.
struct Group {
    head: Option<Class>,
    /// The first symbol, if it is a call that can be written out.
    callee: Option<NtId>,
    threads: Vec<Thread>,
    choosers: Terminals,
}

#[derive(Default)]
struct Choices {
    groups: Vec<Group>,
    /// A second thread that does the same as an earlier one adds nothing.
    seen: HashSet<Key>,
}

impl Attempt<'_, '_> {
    /// Writes calls out until no two groups share a terminal, and each can take its symbol.
    pub fn choose(
        &mut self,
        checkpoints: &[Checkpoint],
        threads: Vec<Thread>,
    ) -> Result<Vec<Production>, Failure> {
        let (mut choices, mut productions) = (Choices::default(), Vec::new());
        threads.into_iter().try_for_each(|thread| self.add(&mut choices, thread))?;
        while !choices.groups.is_empty() {
            self.separate(&mut choices)?;
            for Group { callee, mut threads, .. } in std::mem::take(&mut choices.groups) {
                let mut loners = Vec::new();
                if self.can_share(&threads) {
                    loners = self.take_twins(&mut threads);
                    if let Some(production) = self.production(checkpoints, &threads)? {
                        productions.push(production);
                        threads.clear();
                    }
                }
                for thread in threads {
                    match callee {
                        Some(_) => self.write_out(&mut choices, &thread)?,
                        None => loners.push(thread),
                    }
                }
                for thread in loners {
                    self.leave_conflict()?;
                    productions.extend(self.production(checkpoints, &[thread])?);
                }
            }
        }
        Ok(productions)
    }

    /// A call goes before those that it can start with, so that it may come to share them.
    fn separate(&mut self, choices: &mut Choices) -> Result<(), Failure> {
        loop {
            self.spend(choices.groups.len())?;
            let (mut taken, mut contested) = (Terminals::default(), Terminals::default());
            for group in &choices.groups {
                contested.add_all(&taken.intersection(&group.choosers));
                taken.add_all(&group.choosers);
            }
            let rank = |group: &Group| {
                let callee = group.callee.filter(|_| group.choosers.intersects(&contested));
                callee.map(|callee| self.facts.rank[callee])
            };
            let Some(highest) = choices.groups.iter().filter_map(rank).max() else {
                return if contested.is_empty() { Ok(()) } else { self.leave_conflict() };
            };
            let next: Vec<Group> =
                choices.groups.extract_if(.., |group| rank(group) == Some(highest)).collect();
            for thread in next.into_iter().flat_map(|group| group.threads) {
                self.write_out_for(choices, thread, &contested)?;
            }
        }
    }

    /// Keeps the call whole for the terminals that nothing else wants.
    fn write_out_for(
        &mut self,
        choices: &mut Choices,
        mut thread: Thread,
        contested: &Terminals,
    ) -> Result<(), Failure> {
        let choosers = self.choosers(&thread);
        let own = choosers.without(contested);
        if !own.is_empty() && !choosers.contains(self.facts.end) {
            let mut whole = thread.clone();
            whole.banned.add_all(&choosers.intersection(contested));
            self.join(choices, whole, own.clone());
            thread.banned.add_all(&own);
        }
        self.write_out(choices, &thread)
    }

    /// Adds a thread for each production of the first call.
    fn write_out(&mut self, choices: &mut Choices, thread: &Thread) -> Result<(), Failure> {
        let at = thread.head(self.parts);
        let Kind::Call(callee) = self.parts.all[thread.rest[at]].kind else { return Ok(()) };
        let (mut before, mut after) = (thread.rest[..at].to_vec(), &thread.rest[at + 1..]);
        // Else each item of a right-recursive list would leave one more node to close.
        if let [next, later @ ..] = after
            && let [Item::Tree(TreeOp::Close(alt))] = self.parts.all[*next].items[..]
            && self.facts.right_recursive.contains(callee)
        {
            before.push(self.parts.part(&[Item::Tree(TreeOp::CloseWithChild(alt))]));
            after = later;
        }
        let productions = &self.facts.bnf.nonterminals[callee].productions;
        for (production, inner) in productions.iter().zip(self.parts.productions(callee).iter()) {
            let first = self.facts.sets.first_of(&production.items);
            if !first.is_nullable && first.terminals.is_subset(&thread.banned) {
                self.spend(1)?;
                continue;
            }
            let last = inner.last().filter(|&&last| self.parts.all[last].kind != Kind::Value);
            if after.iter().filter(|&part| Some(part) == last).count() >= MAX_NESTING {
                return Err(Failure::Nesting(callee));
            }
            let mut banned = thread.banned.clone();
            banned.add_all(&production.yields);
            let (rest, waiting) = ([&before, inner, after].concat(), thread.waiting.clone());
            let origins = joined(&thread.origins, &production.origins);
            self.add(choices, Thread { rest, waiting, banned, origins })?;
        }
        Ok(())
    }

    fn add(&mut self, choices: &mut Choices, mut thread: Thread) -> Result<(), Failure> {
        self.spend(thread.size())?;
        let first = first_of(self.parts, self.facts.sets, &thread.rest);
        if !first.is_nullable {
            thread.banned = thread.banned.intersection(&first.terminals);
        }
        let choosers = self.facts.choosers(first, &thread.banned);
        if !choosers.is_empty() && choices.seen.insert(thread.key(self.parts)) {
            self.join(choices, thread, choosers);
        }
        Ok(())
    }

    fn join(&self, choices: &mut Choices, thread: Thread, choosers: Terminals) {
        let symbol = thread.rest.get(thread.head(self.parts)).map(|&part| &self.parts.all[part]);
        let head = symbol.map(|symbol| symbol.class);
        if let Some(group) = choices.groups.iter_mut().find(|g| head.is_some() && g.head == head) {
            group.choosers.add_all(&choosers);
            group.threads.push(thread);
        } else {
            let callee = symbol.and_then(|symbol| symbol.items[0].callee());
            let callee = callee.filter(|&callee| !self.facts.opaque.contains(callee));
            choices.groups.push(Group { head, callee, threads: vec![thread], choosers });
        }
    }

    fn choosers(&self, thread: &Thread) -> Terminals {
        self.facts.choosers(first_of(self.parts, self.facts.sets, &thread.rest), &thread.banned)
    }

    /// Whether one production can stand for the threads, with their first symbol as it is.
    fn can_share(&mut self, threads: &[Thread]) -> bool {
        let mut yields = Terminals::default();
        threads.iter().for_each(|thread| _ = yields.add_all(&thread.banned));
        threads.iter().all(|thread| {
            let (at, choosers) = (thread.head(self.parts), self.choosers(thread));
            let is_wronged = if choosers.contains(self.facts.end) {
                thread.banned != yields
            } else {
                choosers.intersects(&yields)
            };
            !is_wronged && (at == thread.rest.len() || !self.has_open_end(thread, at))
        })
    }

    /// Takes out the threads that have an earlier one's symbols but other steps. No input will
    /// ever tell them from it.
    fn take_twins(&self, threads: &mut Vec<Thread>) -> Vec<Thread> {
        if threads.len() == 1 {
            return Vec::new();
        }
        let mut firsts = HashMap::new();
        let is_twin = |thread: &mut Thread| {
            let (steps, _) = thread.key(self.parts);
            *firsts.entry(thread.symbols(self.parts)).or_insert_with(|| steps.clone()) != steps
        };
        threads.extract_if(.., is_twin).collect()
    }

    /// A conflict is plainer where no call has been written out to find its end.
    fn leave_conflict(&self) -> Result<(), Failure> {
        if self.used_reach && self.reach != Reach::Prefixes {
            Err(Failure::Conflict)
        } else {
            Ok(())
        }
    }
}
