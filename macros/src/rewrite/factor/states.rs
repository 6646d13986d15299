//! The subset construction: each set of configurations becomes a helper.

use std::collections::HashMap;

use super::configurations::{Checkpoint, Configuration, Key, first_of};
use super::facts::Facts;
use super::limits::{Limit, MAX_CHECKPOINTS, MAX_STATES, Reach};
use super::parts::{Kind, PartId, Parts};
use super::transition::{Obstacle, Transition};
use crate::base::{Budget, Id};
use crate::grammar::*;

/// The configurations that some input leads to, and the checkpoints at which their steps wait.
#[derive(Default)]
pub struct State {
    checkpoints: Vec<Checkpoint>,
    configurations: Vec<Configuration>,
}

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
    pub states: Vec<State>,
    pub ids: HashMap<(Vec<Checkpoint>, Vec<Key>), usize>,
}

impl Attempt<'_, '_> {
    /// The productions of each state. The first state replaces these productions of the root.
    pub fn run(&mut self, indices: &[usize]) -> Result<Vec<Vec<Production>>, Limit> {
        let written = &self.facts.bnf.nonterminals[self.root].productions;
        let rests = self.parts.productions(self.root);
        let configuration = |&index: &usize| Configuration {
            rest: rests[index].clone(),
            waiting: Vec::new(),
            banned: written[index].yields.clone(),
            origins: written[index].origins.clone(),
        };
        let configurations = indices.iter().map(configuration).collect();
        self.states.push(State { checkpoints: Vec::new(), configurations });
        let mut done = Vec::new();
        while let Some(state) = self.states.get_mut(done.len()) {
            let State { checkpoints, configurations } = std::mem::take(state);
            done.push(self.choose(&checkpoints, configurations)?);
        }
        Ok(done)
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Limit> {
        self.budget.spend(amount).ok_or(Limit::Size)
    }

    /// The production for configurations that start with the same symbol, unless an obstacle keeps
    /// them from taking it together.
    pub fn production(
        &mut self,
        checkpoints: &[Checkpoint],
        configurations: &[Configuration],
    ) -> Result<Option<Production>, Limit> {
        self.spend(configurations.iter().map(Configuration::size).sum())?;
        let mut origins = Vec::new();
        let mut yields = Terminals::default();
        for configuration in configurations {
            origins = crate::rewrite::corner::joined(&origins, &configuration.origins);
            yields.add_all(&configuration.banned);
        }
        let checkpoints = checkpoints.to_vec();
        let configurations = configurations.to_vec();
        let mut transition = Transition {
            parts: self.parts,
            root: self.root,
            configurations,
            checkpoints,
            items: Vec::new(),
        };
        transition.catch_up(self.values);
        transition.forget_unused();
        if transition.configurations.len() > 1
            && let Err(obstacle) = transition.advance()
        {
            self.met_user_code |= obstacle == Obstacle::UserCode;
            return Ok(None);
        }
        let Transition { mut configurations, checkpoints, mut items, .. } = transition;
        if let [only] = &mut configurations[..] {
            self.finish(only, &mut items);
        }
        if configurations.len() > 1 || !configurations[0].rest.is_empty() {
            items.push(Item::Call(self.state(checkpoints, configurations)?, origins[0].loc));
        }
        Ok(Some(Production { items, guard: None, yields, origins }))
    }

    /// Takes a lone configuration up to the next call whose end is open. It also stops before a
    /// helper or the user's code, so that configurations with the same end share those: copies
    /// would slow the build, and rustc could not infer the type of an option in a copy that only
    /// ever sees `None`.
    fn finish(&mut self, configuration: &mut Configuration, items: &mut Vec<Item>) {
        let head = configuration.head(self.parts);
        let len = configuration.rest.len();
        // An empty production would only lead to the same state again.
        let earliest_stop = usize::from(items.is_empty());
        let stop = (earliest_stop..len).find(|&at| {
            let part = &self.parts.all[configuration.rest[at]];
            part.kind == Kind::Value && part.effect.runs_user_code
                || at + 1 < len && self.is_helper(configuration.rest[at])
                || at > head && self.has_open_end(configuration, at)
        });
        if stop.is_none() {
            self.keep_last_call_last(configuration);
        }
        let rest = configuration.rest.split_off(stop.unwrap_or(configuration.rest.len()));
        self.parts.write(&std::mem::replace(&mut configuration.rest, rest), items);
        configuration.banned = Terminals::default();
    }

    /// A helper's loop must end in its call, so another configuration's variables are forgotten
    /// before.
    fn keep_last_call_last(&self, configuration: &mut Configuration) {
        let all = &self.parts.all;
        let Some(at) = configuration.rest.iter().rposition(|&part| all[part].is_symbol()) else {
            return;
        };
        let call = &all[configuration.rest[at]];
        let is_free = |&part: &PartId| match all[part].items[..] {
            [Item::Value(ValueOp::Forget(slot))] => !call.effect.uses.contains(&slot),
            _ => false,
        };
        if self.is_helper(configuration.rest[at])
            && configuration.rest[at + 1..].iter().all(is_free)
        {
            configuration.rest[at..].rotate_left(1);
        }
    }

    /// Whether the part is a call that must be written out to see where it ends.
    pub fn has_open_end(&mut self, configuration: &Configuration, at: usize) -> bool {
        let Kind::Call(callee) = self.parts.all[configuration.rest[at]].kind else { return false };
        let is_in_reach = match self.reach {
            Reach::Rules => true,
            Reach::Helpers => self.is_helper(configuration.rest[at]),
            Reach::Prefixes => false,
        };
        let Facts { continuers, opaque, sets, .. } = self.facts;
        let is_open = is_in_reach
            && !continuers[callee].is_empty()
            && !opaque.contains(callee)
            && first_of(self.parts, sets, &configuration.rest[at + 1..])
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
        configurations: Vec<Configuration>,
    ) -> Result<NtId, Limit> {
        if checkpoints.len() > MAX_CHECKPOINTS {
            return Err(Limit::Waiting);
        }
        let mut keys: Vec<Key> =
            configurations.iter().map(|configuration| configuration.key(self.parts)).collect();
        keys.sort();
        keys.dedup();
        let next = self.states.len();
        let index = *self.ids.entry((checkpoints.clone(), keys)).or_insert(next);
        if index == next {
            if next > MAX_STATES {
                return Err(Limit::Size);
            }
            self.states.push(State { checkpoints, configurations });
        }
        Ok(NtId::new(self.first_id + index))
    }
}
