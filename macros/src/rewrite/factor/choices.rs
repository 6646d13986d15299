//! Splits a state's configurations into groups that one token tells apart.
//!
//! ```text
//! • A "x"   • A "y"   • B "z"   • "n"        A -> "a"    B -> "n" "m"
//!
//! { A "x", A "y" }            on "a"         they share `A`, which stays a call
//! { "n" "m" "z", "n" }        on "n"         `B` is written out, since its token is contested
//! ```

use std::collections::{HashMap, HashSet};

use super::configurations::{Checkpoint, Configuration, Key, first_of};
use super::limits::{Limit, MAX_NESTING, Reach};
use super::parts::{Class, Kind};
use super::states::Attempt;
use crate::grammar::*;
use crate::rewrite::corner::joined;

/// Configurations with the same first symbol, or one configuration that has none.
struct Group {
    head: Option<Class>,
    /// The first symbol, if it is a call that can be written out.
    callee: Option<NtId>,
    configurations: Vec<Configuration>,
    choosers: Terminals,
}

#[derive(Default)]
struct Choices {
    groups: Vec<Group>,
    /// A second configuration that does the same as an earlier one adds nothing.
    seen: HashSet<Key>,
}

impl Attempt<'_, '_> {
    /// Writes calls out until no two groups share a terminal, and each can take its symbol.
    pub fn choose(
        &mut self,
        checkpoints: &[Checkpoint],
        configurations: Vec<Configuration>,
    ) -> Result<Vec<Production>, Limit> {
        let mut choices = Choices::default();
        let mut productions = Vec::new();
        for configuration in configurations {
            self.add(&mut choices, configuration)?;
        }
        while !choices.groups.is_empty() {
            self.separate(&mut choices)?;
            for Group { callee, mut configurations, .. } in std::mem::take(&mut choices.groups) {
                let mut unmerged = Vec::new();
                if self.can_share(&configurations) {
                    unmerged = self.take_ambiguous(&mut configurations);
                    if let Some(production) = self.production(checkpoints, &configurations)? {
                        productions.push(production);
                        configurations.clear();
                    }
                }
                for configuration in configurations {
                    match callee {
                        Some(_) => self.write_out(&mut choices, &configuration)?,
                        None => unmerged.push(configuration),
                    }
                }
                for configuration in unmerged {
                    self.leave_conflict()?;
                    productions.extend(self.production(checkpoints, &[configuration])?);
                }
            }
        }
        Ok(productions)
    }

    /// A call goes before those that it can start with, so that it may come to share them.
    fn separate(&mut self, choices: &mut Choices) -> Result<(), Limit> {
        loop {
            self.spend(choices.groups.len())?;
            let mut taken = Terminals::default();
            let mut contested = Terminals::default();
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
            for configuration in next.into_iter().flat_map(|group| group.configurations) {
                self.write_out_for(choices, configuration, &contested)?;
            }
        }
    }

    /// Keeps the call whole for the terminals that nothing else wants.
    fn write_out_for(
        &mut self,
        choices: &mut Choices,
        mut configuration: Configuration,
        contested: &Terminals,
    ) -> Result<(), Limit> {
        let choosers = self.choosers(&configuration);
        let own = choosers.without(contested);
        if !own.is_empty() && !choosers.contains(self.facts.end) {
            let mut whole = configuration.clone();
            whole.banned.add_all(&choosers.intersection(contested));
            self.join(choices, whole, own.clone());
            configuration.banned.add_all(&own);
        }
        self.write_out(choices, &configuration)
    }

    /// Adds a configuration for each production of the first call.
    fn write_out(
        &mut self,
        choices: &mut Choices,
        configuration: &Configuration,
    ) -> Result<(), Limit> {
        let at = configuration.head(self.parts);
        let Kind::Call(callee) = self.parts.all[configuration.rest[at]].kind else { return Ok(()) };
        let mut before = configuration.rest[..at].to_vec();
        let mut after = &configuration.rest[at + 1..];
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
            if !first.is_nullable && first.terminals.is_subset(&configuration.banned) {
                self.spend(1)?;
                continue;
            }
            // Each time that this production was written out, it left its last part in `after`.
            let last = inner.last().filter(|&&last| self.parts.all[last].kind != Kind::Value);
            if after.iter().filter(|&part| Some(part) == last).count() >= MAX_NESTING {
                return Err(Limit::Nesting(callee));
            }
            let mut banned = configuration.banned.clone();
            banned.add_all(&production.yields);
            let rest = [&before, inner, after].concat();
            let waiting = configuration.waiting.clone();
            let origins = joined(&configuration.origins, &production.origins);
            self.add(choices, Configuration { rest, waiting, banned, origins })?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        choices: &mut Choices,
        mut configuration: Configuration,
    ) -> Result<(), Limit> {
        self.spend(configuration.size())?;
        let first = first_of(self.parts, self.facts.sets, &configuration.rest);
        if !first.is_nullable {
            configuration.banned = configuration.banned.intersection(&first.terminals);
        }
        let choosers = self.facts.choosers(first, &configuration.banned);
        if !choosers.is_empty() && choices.seen.insert(configuration.key(self.parts)) {
            self.join(choices, configuration, choosers);
        }
        Ok(())
    }

    fn join(&self, choices: &mut Choices, configuration: Configuration, choosers: Terminals) {
        let symbol = configuration
            .rest
            .get(configuration.head(self.parts))
            .map(|&part| &self.parts.all[part]);
        let head = symbol.map(|symbol| symbol.class);
        if let Some(group) = choices.groups.iter_mut().find(|g| head.is_some() && g.head == head) {
            group.choosers.add_all(&choosers);
            group.configurations.push(configuration);
        } else {
            let callee = symbol.and_then(|symbol| symbol.items[0].callee());
            let callee = callee.filter(|&callee| !self.facts.opaque.contains(callee));
            choices.groups.push(Group {
                head,
                callee,
                configurations: vec![configuration],
                choosers,
            });
        }
    }

    fn choosers(&self, configuration: &Configuration) -> Terminals {
        self.facts.choosers(
            first_of(self.parts, self.facts.sets, &configuration.rest),
            &configuration.banned,
        )
    }

    /// Whether one production can stand for the configurations, with their first symbol as it is.
    fn can_share(&mut self, configurations: &[Configuration]) -> bool {
        let mut yields = Terminals::default();
        for configuration in configurations.iter() {
            yields.add_all(&configuration.banned);
        }
        configurations.iter().all(|configuration| {
            let at = configuration.head(self.parts);
            let choosers = self.choosers(configuration);
            // The production yields what any of them does. That must not cost this one a terminal.
            let loses_terminals = if choosers.contains(self.facts.end) {
                configuration.banned != yields
            } else {
                choosers.intersects(&yields)
            };
            !loses_terminals
                && (at == configuration.rest.len() || !self.has_open_end(configuration, at))
        })
    }

    /// Takes out the configurations that have an earlier one's symbols but other steps. No input
    /// will ever tell them from it.
    fn take_ambiguous(&self, configurations: &mut Vec<Configuration>) -> Vec<Configuration> {
        if configurations.len() == 1 {
            return Vec::new();
        }
        let mut firsts = HashMap::new();
        let is_ambiguous = |configuration: &mut Configuration| {
            let (steps, _) = configuration.key(self.parts);
            *firsts.entry(configuration.symbols(self.parts)).or_insert_with(|| steps.clone())
                != steps
        };
        configurations.extract_if(.., is_ambiguous).collect()
    }

    /// A conflict is plainer where no call has been written out to find its end.
    fn leave_conflict(&self) -> Result<(), Limit> {
        if self.used_reach && self.reach != Reach::Prefixes { Err(Limit::Conflict) } else { Ok(()) }
    }
}
