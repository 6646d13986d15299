//! Removes left recursion with the left-corner transform of Rosenkrantz and Lewis, "Deterministic
//! left corner parsing" (1970), applied only to the rules of a cycle.
//!
//! A rule `A` of a cycle first parses a production, of any rule `B` of the cycle, that does not
//! lead back into it. Then `Rest(B)` climbs from `B` to `A`:
//!
//! ```text
//! A       -> β Rest(B)    for each B -> β
//! Rest(B) -> γ Rest(C)    for each C -> B γ
//! Rest(A) -> ε
//! ```
//!
//! For example, where only `A` is called from outside:
//!
//! ```text
//! before   A -> B "x" | "a"        after   A       -> "a" Rest(A) | "b" Rest(B)
//!          B -> A "y" | "b"                Rest(A) -> "y" Rest(B) | ε
//!                                          Rest(B) -> "x" Rest(A)
//! ```
//!
//! The steps stay with their symbols. The left corner `B` of `A -> Open B "x" Close` has been
//! parsed by the time that production is chosen, so the steps before it are put between `Rewind`
//! and `Forward`, which makes them happen where `B` began:
//!
//! ```text
//! Rest(B) -> Rewind Open Forward "x" Close Rest(A)
//! ```

use std::collections::BTreeMap;

use super::corner::{self, Cycles, first_call};
use super::greedy::{self, Greedy};
use super::job::Job;
use super::productions::{add_rest, origin_of};
use crate::base::graph::{Components, reachable};
use crate::base::{BitSet, IdVec};
use crate::grammar::*;
use crate::syntax::{Loc, Problem};

/// A production of one of the cycle's rules.
struct Way {
    owner: NtId,
    /// The rule of the cycle that it started with. That call has been taken out.
    corner: Option<NtId>,
    production: Production,
}

/// Rewrites each cycle that has a marked rule, and marks its other rules.
pub fn remove(bnf: &mut Bnf, job: &mut Job) {
    let mut sets = Sets::new(bnf, job.end);
    let left_calls = sets.left_calls(bnf);
    let components = Components::new(&left_calls);
    let mut cyclic = components.cyclic(&left_calls).peekable();
    if cyclic.peek().is_none() {
        return;
    }
    let cycles = Cycles::new(bnf, &sets);
    let called = called_from_outside(bnf, &components, &job.roots);
    // What still leads back to itself cannot be written out.
    let mut stuck = cycles.members.clone();
    for members in cyclic {
        let mut rules = members.to_vec();
        rules.retain(|&id| bnf.nonterminals[id].role == Role::Rule);
        let owners: BitSet<RuleId> = rules.iter().map(|&id| bnf.nonterminals[id].rule).collect();
        if owners.intersects(&job.marked) {
            job.marked.add_all(&owners);
            let checked = cycles.check(bnf, &sets, members);
            let origin = corner::origin(&mut bnf.values, rules[0]);
            let mut cycle =
                Cycle { bnf, sets: &mut sets, greedy: &mut job.greedy, members, rules, origin };
            match checked.and_then(|()| cycle.rewrite(&stuck, &called)) {
                Ok(Outcome::Removed) => continue,
                Ok(Outcome::Left) => {}
                Err(problem) => job.report.add(problem),
            }
        }
        for &member in members {
            stuck.insert(member);
        }
    }
}

/// The nonterminals that are called other than as the first symbol of their own cycle.
fn called_from_outside(bnf: &Bnf, components: &Components<NtId>, roots: &[NtId]) -> BitSet<NtId> {
    let mut called: BitSet<NtId> = roots.iter().copied().collect();
    for id in reachable(&bnf.uses(), roots.iter().copied()).iter() {
        let Nonterminal { role, productions, .. } = &bnf.nonterminals[id];
        for production in productions {
            for (i, symbol) in production.symbols().enumerate() {
                let is_corner = |to| i == 0 && *role == Role::Rule && components.together(id, to);
                if let Some(to) = symbol.callee().filter(|&to| !is_corner(to)) {
                    called.insert(to);
                }
            }
        }
    }
    called
}

enum Outcome {
    Removed,
    /// The analysis will report it.
    Left,
}

struct Cycle<'a> {
    bnf: &'a mut Bnf,
    sets: &'a mut Sets,
    greedy: &'a mut Greedy,
    members: &'a [NtId],
    /// The members that are no helpers. Both lists are sorted.
    rules: Vec<NtId>,
    origin: SlotId,
}

impl Cycle<'_> {
    fn rewrite(&mut self, stuck: &BitSet<NtId>, called: &BitSet<NtId>) -> Result<Outcome, Problem> {
        let too_large = corner::too_large(&self.bnf.nonterminals[self.rules[0]]);
        let mut ways = Vec::new();
        let mut size = 0;
        let mut marks: BitSet<Loc> =
            self.rules.iter().filter_map(|&rule| self.bnf.nonterminals[rule].greedy).collect();
        for owner in self.rules.clone() {
            let pick = |production: &Production| {
                let (at, callee) =
                    first_call(production).filter(|_| self.leads_back(production))?;
                (!self.has_rule(callee) && !stuck.contains(callee)).then_some(at)
            };
            let written = &self.bnf.nonterminals[owner].productions;
            let Some(productions) = corner::inline_while(self.bnf, written, &pick) else {
                return Err(too_large);
            };
            for production in productions {
                let corner = first_call(&production)
                    .map(|(_, callee)| callee)
                    .filter(|&callee| self.has_rule(callee));
                let productions = if corner.is_some() {
                    // The choice to go on lies between the first two symbols.
                    let own =
                        production.symbols().take(2).filter_map(|s| greedy::mark(self.bnf, s));
                    marks.add_all(&own.collect());
                    self.after_corner(&production)?
                } else if self.leads_back(&production) {
                    return Ok(Outcome::Left);
                } else {
                    vec![production]
                };
                for production in productions {
                    size += production.items.len() + 1;
                    ways.push(Way { owner, corner, production });
                }
                if size > corner::MAX_ITEMS {
                    return Err(too_large);
                }
            }
        }
        let (goals, others): (Vec<_>, Vec<_>) =
            self.rules.iter().partition(|&&r| called.contains(r));
        if size * goals.len() > corner::MAX_ITEMS {
            return Err(too_large);
        }
        // An attribute on one rule of a cycle speaks for them all.
        let greedy = self.greedy.team(marks);
        for &rule in &self.rules {
            self.bnf.nonterminals[rule].greedy = greedy;
        }
        for goal in goals {
            self.build(goal, &ways);
        }
        for rule in others {
            self.bnf.nonterminals[rule].productions.clear();
        }
        Ok(Outcome::Removed)
    }

    /// The guards of a group that comes next take part in the choice of how to go on.
    fn after_corner(&self, production: &Production) -> Result<Vec<Production>, Problem> {
        let rest = corner::after_corner(self.bnf, production, self.origin)?;
        let pick = |production: &Production| {
            let (at, callee) = first_call(production)?;
            let group = &self.bnf.nonterminals[callee];
            (group.role == Role::Group && group.has_guards()).then_some(at)
        };
        corner::inline_while(self.bnf, &[rest], &pick)
            .ok_or_else(|| corner::too_large(&self.bnf.nonterminals[self.rules[0]]))
    }

    fn has_rule(&self, id: NtId) -> bool {
        self.rules.binary_search(&id).is_ok()
    }

    fn leads_back(&self, production: &Production) -> bool {
        let mut callees =
            self.sets.left_corners(&production.items).iter().filter_map(|i| i.callee());
        callees.any(|callee| self.members.binary_search(&callee).is_ok())
    }

    /// `ways` is sorted by owner.
    fn build(&mut self, goal: NtId, ways: &[Way]) {
        let needs_origin =
            ways.iter().any(|w| w.corner.is_some() && corner::rewinds(&w.production));
        // A rule that is in the cycle only behind a nullable one cannot climb to the goal.
        let mut rests = BTreeMap::from([(goal, add_rest(self.bnf, goal, "rest", Vec::new()))]);
        let mut work = vec![goal];
        while let Some(owner) = work.pop() {
            let own = ways[ways.partition_point(|way| way.owner < owner)..].iter();
            for corner in own.take_while(|way| way.owner == owner).filter_map(|way| way.corner) {
                rests.entry(corner).or_insert_with(|| {
                    work.push(corner);
                    add_rest(self.bnf, goal, "rest", Vec::new())
                });
            }
        }
        let nonterminals = &mut self.bnf.nonterminals;
        nonterminals[goal].productions.clear();
        for way in ways {
            let Some(&rest) = rests.get(&way.owner) else { continue };
            let mut production = way.production.clone();
            production.items.push(Item::Call(rest, production.origins[0].loc));
            if way.corner.is_none() && needs_origin {
                corner::keep_origin(self.origin, &mut production.items);
            }
            nonterminals[way.corner.map_or(goal, |corner| rests[&corner])]
                .productions
                .push(production);
        }
        let done = Production::new(Vec::new(), origin_of(&nonterminals[goal]));
        nonterminals[rests[&goal]].productions.push(done);
        note_nullable(nonterminals, &Vec::from_iter(rests.into_values()), self.sets);
    }
}

/// A later cycle may write this one out, and must then know which of its helpers can be empty.
fn note_nullable(nonterminals: &IdVec<NtId, Nonterminal>, new: &[NtId], sets: &mut Sets) {
    let is_news = |id: NtId, sets: &Sets| {
        !sets.nullable.contains(id)
            && nonterminals[id].productions.iter().any(|p| sets.is_nullable(&p.items))
    };
    while let Some(&id) = new.iter().find(|&&id| is_news(id, sets)) {
        sets.nullable.insert(id);
    }
}
