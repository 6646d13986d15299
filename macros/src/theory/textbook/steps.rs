//! The steps themselves.

use std::collections::HashMap;

use super::{Body, Draft, Failure, call, keep};
use crate::base::graph::{Components, Graph, reachable};
use crate::grammar::{NtId, Sets};

impl Draft<'_> {
    /// Afterwards only an entry that nothing calls can be empty.
    pub(super) fn remove_empty_rules_and_cycles(&mut self) -> Result<(), Failure> {
        let nullable = Sets::new(&self.bnf, self.grammar.end()).nullable;
        for id in self.bnf.nonterminals.ids() {
            let mut bodies = Vec::new();
            for body in self.bodies(id) {
                let mut variants = vec![Body::new()];
                for &item in body.iter().rev() {
                    let mut longer = Vec::new();
                    if item.callee().is_some_and(|callee| nullable.contains(callee)) {
                        for variant in &variants {
                            longer.push(self.join(variant, &[item])?);
                        }
                    } else {
                        for variant in &mut variants {
                            variant.push(item);
                        }
                        self.grow(variants.len() - 1)?;
                    }
                    longer.append(&mut variants);
                    variants = longer;
                }
                for variant in &mut variants {
                    variant.reverse();
                }
                bodies.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
            }
            self.set(id, bodies);
        }
        self.remove_cycles();
        self.drop_unproductive();
        let calls = self.bnf.calls();
        for number in 0..self.bnf.entries.len() {
            let mut entry = self.bnf.entries[number];
            if nullable.contains(entry) {
                let mut bodies = self.bodies(entry);
                if calls.iter().any(|callees| callees.contains(&entry)) {
                    bodies = vec![vec![call(entry)]];
                    entry = self.primed(entry);
                    self.bnf.entries[number] = entry;
                }
                bodies.push(Body::new());
                self.set(entry, bodies);
            }
        }
        Ok(())
    }

    /// The first rule of a cycle `A -> B; B -> A` takes the other productions of them all.
    fn remove_cycles(&mut self) {
        let unit = |body: &Body| if let [only] = body[..] { only.callee() } else { None };
        let units = |id| self.bodies(id).iter().filter_map(unit).collect();
        let graph: Graph<NtId> = self.bnf.nonterminals.ids().map(units).collect();
        let components = Components::new(&graph);
        for members in components.cyclic(&graph) {
            let mut bodies = Vec::new();
            for &member in members {
                bodies.extend(self.bodies(member));
                self.set(member, vec![vec![call(members[0])]]);
            }
            bodies.retain(|body| !unit(body).is_some_and(|to| components.together(to, members[0])));
            self.set(members[0], bodies);
        }
    }

    /// The groups of rules that can call each other before they read a token.
    pub(super) fn left_cycles(&self) -> Vec<Vec<NtId>> {
        let graph = Sets::new(&self.bnf, self.grammar.end()).left_calls(&self.bnf);
        Components::new(&graph).cyclic(&graph).map(<[_]>::to_vec).collect()
    }

    /// Paull's algorithm, from the last rule of each cycle to the first.
    pub(super) fn remove_left_recursion(&mut self) -> Result<(), Failure> {
        for members in self.left_cycles() {
            for (at, &id) in members.iter().enumerate().rev() {
                let mut bodies = self.bodies(id);
                for &done in members[at + 1..].iter().rev() {
                    if bodies.iter().any(|body| body.first() == Some(&call(done))) {
                        bodies = self.substitute(bodies, done)?;
                    }
                }
                let (mut rounds, mut starts) = (Vec::new(), Vec::new());
                for body in bodies {
                    match body.strip_prefix(&[call(id)]) {
                        Some([]) => {}
                        Some(round) => rounds.push(round.to_vec()),
                        None => starts.push(body),
                    }
                }
                if !rounds.is_empty() {
                    let rest = self.primed(id);
                    for body in starts.iter_mut().chain(&mut rounds) {
                        body.push(call(rest));
                    }
                    rounds.push(Body::new());
                    self.set(rest, rounds);
                }
                self.set(id, starts);
            }
        }
        Ok(())
    }

    /// Puts the productions of `head` in its place, where it starts a body.
    fn substitute(&mut self, bodies: Vec<Body>, head: NtId) -> Result<Vec<Body>, Failure> {
        let mut result = Vec::new();
        for body in bodies {
            match body.strip_prefix(&[call(head)]) {
                Some(tail) => {
                    for start in self.bodies(head) {
                        result.push(self.join(&start, tail)?);
                    }
                }
                None => result.push(body),
            }
        }
        Ok(result)
    }

    pub(super) fn factor(&mut self) -> Result<(), Failure> {
        let mut pending: Vec<_> = self.bnf.nonterminals.ids().rev().collect();
        while let Some(id) = pending.pop() {
            let (mut groups, mut places) = (Vec::<Vec<Body>>::new(), HashMap::new());
            for body in self.bodies(id) {
                let place = *places.entry(body.first().copied()).or_insert(groups.len());
                groups.resize(groups.len().max(place + 1), Vec::new());
                groups[place].push(body);
            }
            let mut bodies = Vec::new();
            for mut group in groups {
                let mut body = group[0].clone();
                if group.len() > 1 {
                    while !group.iter().all(|other| other.starts_with(&body)) {
                        body.pop();
                    }
                    for other in &mut group {
                        other.drain(..body.len());
                    }
                    if let Some(empty) = group.iter().position(Vec::is_empty) {
                        group[empty..].rotate_left(1);
                    }
                    let rest = self.primed(id);
                    self.set(rest, group);
                    pending.push(rest);
                    body.push(call(rest));
                }
                bodies.push(body);
            }
            self.set(id, bodies);
        }
        Ok(())
    }

    pub(super) fn drop_unreachable(&mut self) -> Result<(), Failure> {
        let reached = reachable(&self.bnf.calls(), self.bnf.entries.clone());
        keep(&mut self.bnf, &reached);
        Ok(())
    }
}
