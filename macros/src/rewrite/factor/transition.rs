//! Finds the steps that several configurations can take together before a symbol that they share.
//!
//! ```text
//! Take(a) {f(a)} "x" …                 Take(a) Hold "x" …      with {f(a)} waiting in the first,
//! Take(a) {g(a)} "x" …      become                             and {g(a)} in the second
//! ```
//!
//! The steps that differ wait at a checkpoint until one configuration is left. Tree steps may run
//! in any order, since each goes to its own place in a log. A value step may pass those that wait
//! only if it has no variable in common with them, and user code never passes user code.

use super::configurations::{Checkpoint, Configuration};
use super::effects::{Effect, Register};
use super::parts::{Kind, PartId, Parts};
use crate::base::BitSet;
use crate::grammar::*;

/// A production in the making.
pub struct Transition<'a, 'b> {
    pub parts: &'a mut Parts<'b>,
    pub root: NtId,
    pub configurations: Vec<Configuration>,
    pub checkpoints: Vec<Checkpoint>,
    pub items: Vec<Item>,
}

/// Why the configurations cannot take their symbol together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    UserCode,
    Variables,
}

/// What the value steps that wait have a claim on.
#[derive(Default)]
struct Claims {
    slots: BitSet<SlotId>,
    user_code: bool,
    /// Whether this transition has held the register, so that only steps that wait may touch it.
    register: bool,
}

impl Claims {
    fn add(&mut self, effect: &Effect) {
        for slot in effect.slots() {
            self.slots.insert(slot);
        }
        self.user_code |= effect.runs_user_code;
    }

    fn obstacle(&self, effect: &Effect) -> Option<Obstacle> {
        if self.user_code && effect.runs_user_code {
            return Some(Obstacle::UserCode);
        }
        effect.slots().any(|slot| self.slots.contains(slot)).then_some(Obstacle::Variables)
    }
}

impl Transition<'_, '_> {
    /// Runs the waiting steps on which all the configurations agree.
    ///
    /// Value steps run in the order of their checkpoints, so one disagreement holds up the later
    /// ones. Checkpoints form a stack, so one that is done stays until all newer ones are.
    pub fn catch_up(&mut self, values: &mut Values) {
        let first = &self.configurations[0];
        let count = self.checkpoints.len();
        let mut items = Vec::new();
        let mut values_agree = true;
        let mut has_values = false;
        let mut done = Vec::new();
        for (at, &checkpoint) in self.checkpoints.iter().enumerate() {
            let agree = self
                .configurations
                .iter()
                .all(|t| self.parts.same(&t.waiting[at], &first.waiting[at]));
            let is_value = matches!(checkpoint, Checkpoint::Value(_));
            values_agree &= agree || !is_value;
            if agree && (values_agree || !is_value) {
                done.push(at);
                if !first.waiting[at].is_empty() {
                    has_values |= is_value;
                    items.push(Item::Resume(count - 1 - at));
                    self.parts.write(&first.waiting[at], &mut items);
                }
            }
        }
        let kept = (0..count).rfind(|at| !done.contains(at)).map_or(0, |newest| newest + 1);
        if !items.is_empty() || kept < count {
            items.push(Item::Release(count - kept));
        }
        if let Some(ty) = self.live_register().filter(|_| has_values) {
            let slot = values.slot("<aside>", ty);
            items.insert(0, Item::Value(ValueOp::Take(slot)));
            items.push(Item::Value(ValueOp::Put(slot)));
        }
        self.items.extend(items);
        self.checkpoints.truncate(kept);
        for configuration in &mut self.configurations {
            for &at in &done {
                configuration.waiting[at].clear();
            }
            configuration.waiting.truncate(kept);
        }
    }

    /// Ends the variables that only configurations which are gone had a use for. Else each round of
    /// a loop would leave more of them, and make a new state.
    pub fn forget_unused(&mut self) {
        let claims = self.claims();
        for part in self.configurations[0].rest.clone() {
            let [Item::Value(ValueOp::Forget(slot))] = self.parts.all[part].items[..] else {
                continue;
            };
            let end =
                |configuration: &Configuration| unused_until(self.parts, &configuration.rest, slot);
            let Some(ends) = self.configurations.iter().map(end).collect::<Option<Vec<_>>>() else {
                continue;
            };
            if !claims.slots.contains(slot) {
                for (configuration, at) in self.configurations.iter_mut().zip(ends) {
                    configuration.rest.remove(at);
                }
                self.parts.write(&[part], &mut self.items);
            }
        }
    }

    fn claims(&self) -> Claims {
        let mut claims = Claims::default();
        for &step in
            self.configurations.iter().flat_map(|configuration| &configuration.waiting).flatten()
        {
            claims.add(&self.parts.all[step].effect);
        }
        claims
    }

    /// Takes the configurations past their first symbol.
    pub fn advance(&mut self) -> Result<(), Obstacle> {
        self.tree_steps();
        let claims = self.value_steps();
        for configuration in &self.configurations {
            let effect = &self.parts.all[configuration.rest[0]].effect;
            claims.obstacle(effect).map_or(Ok(()), Err)?;
            if claims.register && matches!(effect.register, Register::Reads(_)) {
                return Err(Obstacle::Variables);
            }
        }
        self.parts.write(&self.configurations[0].rest[..1], &mut self.items);
        for configuration in &mut self.configurations {
            configuration.rest.remove(0);
            configuration.banned = Terminals::default();
        }
        Ok(())
    }

    /// Runs the tree steps that all have at the start and at the end. Those between them wait.
    fn tree_steps(&mut self) {
        let parts = &*self.parts;
        let take = |configuration: &mut Configuration| {
            let steps = configuration.rest.drain(..configuration.head(parts));
            let (tree, value): (Vec<_>, Vec<_>) =
                steps.partition(|&s| parts.all[s].kind == Kind::Tree);
            configuration.rest.splice(..0, value);
            tree
        };
        let lists: Vec<Vec<PartId>> = self.configurations.iter_mut().map(take).collect();
        let first = &lists[0];
        let is_shared = |at: usize| {
            lists
                .iter()
                .all(|l| l.get(at..=at).is_some_and(|step| parts.same(step, &first[at..=at])))
        };
        let prefix = (0..first.len()).take_while(|&at| is_shared(at)).count();
        let lists: Vec<&[PartId]> = lists.iter().map(|list| &list[prefix..]).collect();
        let suffix = common_suffix(parts, &lists);
        parts.write(&first[..prefix], &mut self.items);
        if lists.iter().any(|list| list.len() > suffix) {
            self.items.push(Item::Hold(None));
            self.checkpoints.push(Checkpoint::Tree);
            for (configuration, list) in self.configurations.iter_mut().zip(lists) {
                configuration.waiting.push(list[..list.len() - suffix].to_vec());
            }
        }
        parts.write(&first[first.len() - suffix..], &mut self.items);
    }

    /// Takes the value steps before the symbol one at a time: each runs now, or else waits.
    fn value_steps(&mut self) -> Claims {
        let mut claims = self.claims();
        loop {
            let parts = &*self.parts;
            let lists: Vec<&[PartId]> =
                self.configurations.iter().map(|t| &t.rest[..t.head(parts)]).collect();
            let leader = leader(parts, &lists);
            let Some(&step) = lists[leader].first() else { return claims };
            let suffix = common_suffix(parts, &lists);
            let has_it =
                |list: &[PartId]| list.get(..1).is_some_and(|own| parts.same(own, &[step]));
            let are_next: Vec<bool> = lists.iter().map(|list| has_it(list)).collect();
            // A list that has only the common suffix left should keep the step, to share it later.
            let is_early = |list: &[PartId]| list.len() > suffix || lists[leader].len() == suffix;
            let are_due: Vec<bool> = lists.iter().map(|l| has_it(l) && is_early(l)).collect();

            let effect = parts.all[step].effect.clone();
            let may_run = claims.obstacle(&effect).is_none()
                && (!claims.register || effect.register == Register::Untouched);
            if may_run && (self.run(step, &effect, &are_due) || self.run(step, &effect, &are_next))
            {
                continue;
            }
            if !claims.register {
                claims.register = true;
                let ty = self.live_register();
                self.items.push(Item::Hold(ty));
                self.checkpoints.push(Checkpoint::Value(ty));
                for configuration in &mut self.configurations {
                    configuration.waiting.push(Vec::new());
                }
            }
            claims.add(&effect);
            let Configuration { rest, waiting, .. } = &mut self.configurations[leader];
            waiting[self.checkpoints.len() - 1].push(rest.remove(0));
        }
    }

    /// Runs a step now for the configurations that own it, if it does the others no harm.
    fn run(&mut self, step: PartId, effect: &Effect, owners: &[bool]) -> bool {
        let mut rests = Vec::new();
        for (configuration, &is_owner) in self.configurations.iter().zip(owners) {
            let rest = if is_owner {
                Some(configuration.rest[1..].to_vec())
            } else {
                tolerate(self.parts, self.root, &configuration.rest, effect)
            };
            let Some(rest) = rest else { return false };
            rests.push(rest);
        }
        for (configuration, rest) in self.configurations.iter_mut().zip(rests) {
            configuration.rest = rest;
        }
        self.parts.write(&[step], &mut self.items);
        true
    }

    fn live_register(&self) -> Option<TypeId> {
        self.configurations
            .iter()
            .find_map(|configuration| self.parts.live_register(&configuration.rest, self.root))
    }
}

/// The list whose step goes first. It is a step that no other has yet to come to, so that they can
/// share it. Of such lists the longest leads, which lines them up at their common end: those steps
/// belong to the rule that they all enter.
fn leader(parts: &Parts, lists: &[&[PartId]]) -> usize {
    let class = |step: &PartId| parts.all[*step].class;
    let mut to_come = BitSet::default();
    for list in lists {
        let later = list.iter().map(class).filter(|&later| later != class(&list[0]));
        for later in later {
            to_come.insert(later);
        }
    }
    let is_ready =
        |list: &[PartId]| list.first().is_some_and(|step| !to_come.contains(class(step)));
    (0..lists.len()).rev().max_by_key(|&i| (is_ready(lists[i]), lists[i].len())).unwrap_or(0)
}

fn common_suffix(parts: &Parts, lists: &[&[PartId]]) -> usize {
    let class =
        |list: &[PartId], back: usize| Some(parts.all[list[list.len().checked_sub(back)?]].class);
    let is_shared =
        |&back: &usize| lists.iter().all(|list| class(list, back) == class(lists[0], back));
    (1..=lists[0].len()).take_while(is_shared).count()
}

/// What a configuration must do if another's step runs first: forget the variables that the step
/// makes. That works if nobody can see the step run, and it spoils only what the configuration has
/// no use for.
fn tolerate(parts: &mut Parts, root: NtId, rest: &[PartId], step: &Effect) -> Option<Vec<PartId>> {
    let spoils_register =
        step.register != Register::Untouched && parts.live_register(rest, root).is_some();
    if step.runs_user_code || spoils_register {
        return None;
    }
    let mut rest = rest.to_vec();
    for &slot in step.changes.iter().chain(&step.ends) {
        let at = unused_until(parts, &rest, slot)?;
        if step.ends.contains(&slot) {
            rest.remove(at);
        }
    }
    for &slot in &step.makes {
        let forget = parts.part(&[Item::Value(ValueOp::Forget(slot))]);
        rest.insert(next_need(parts, &rest, slot), forget);
    }
    Some(rest)
}

/// Where the parts forget the slot's present variable, if that is all they do with it.
fn unused_until(parts: &Parts, rest: &[PartId], slot: SlotId) -> Option<usize> {
    let at = next_need(parts, rest, slot);
    (parts.all[*rest.get(at)?].items == [Item::Value(ValueOp::Forget(slot))]).then_some(at)
}

/// The last place where the slot's present variable is the newest, before the parts use it.
///
/// In `"x" Take(a) "y" Put(a) Put(a)` it is 4: the first `Put` ends the newer `a`.
fn next_need(parts: &Parts, rest: &[PartId], slot: SlotId) -> usize {
    let count = |slots: &[SlotId]| slots.iter().filter(|&&other| other == slot).count();
    let mut newer = 0;
    let mut uncovered = 0;
    for (at, &part) in rest.iter().enumerate() {
        let Effect { uses, ends, makes, .. } = &parts.all[part].effect;
        if newer == 0 {
            uncovered = at;
        }
        if count(uses) > newer {
            return uncovered;
        }
        newer = newer - count(ends) + count(makes);
    }
    rest.len()
}
