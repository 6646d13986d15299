//! Removes left recursion with the left-corner transform.
//!
//! A rule `A` of a cycle first parses a production, of any rule `B` of the cycle, that does not
//! lead back into it. Then `Rest(B)` climbs from `B` to `A`:
//!
//! ```text
//! A       -> β Rest(B)    for each B -> β
//! Rest(B) -> γ Rest(C)    for each C -> B γ
//! Rest(A) -> ε
//! ```

use super::corner::{self, Cycles, first_call};
use super::{add_rest, origin_of};
use crate::base::graph::{Components, reachable};
use crate::base::{BitSet, IdVec};
use crate::grammar::*;
use crate::syntax::{Problem, Report};

/// A production of the cycle's rule at `owner`.
struct Way {
    owner: usize,
    /// The rule of the cycle that it started with. That call has been taken out.
    corner: Option<usize>,
    production: Production,
}

/// Rewrites each cycle that has a marked rule, and marks its other rules.
pub fn remove(
    bnf: &mut Bnf,
    end: TerminalId,
    roots: &[NtId],
    marked: &mut BitSet<RuleId>,
    report: &mut Report,
) {
    let mut sets = Sets::new(bnf, end);
    let left_calls = sets.left_calls(bnf);
    let components = Components::new(&left_calls);
    let mut cyclic = components.cyclic(&left_calls).peekable();
    if cyclic.peek().is_none() {
        return;
    }
    let cycles = Cycles::new(bnf, &sets);
    let called = called_from_outside(bnf, &components, roots);
    // What still leads back to itself cannot be written out.
    let mut stuck = cycles.members.clone();
    for members in cyclic {
        let mut rules = members.to_vec();
        rules.retain(|&id| bnf.nonterminals[id].role == Role::Rule);
        let owners: BitSet<RuleId> = rules.iter().map(|&id| bnf.nonterminals[id].rule).collect();
        let mut cycle = Cycle { bnf, sets: &mut sets, members, rules };
        let outcome = if owners.intersects(marked) {
            marked.add_all(&owners);
            cycles
                .check(cycle.bnf, cycle.sets, members)
                .and_then(|()| cycle.rewrite(&stuck, &called))
        } else {
            Ok(Outcome::Left)
        };
        if !matches!(outcome.map_err(|problem| report.add(problem)), Ok(Outcome::Removed)) {
            members.iter().for_each(|&member| _ = stuck.insert(member));
        }
    }
}

/// The nonterminals that are called other than as the first symbol of their own cycle.
fn called_from_outside(bnf: &Bnf, components: &Components<NtId>, roots: &[NtId]) -> BitSet<NtId> {
    let mut called: BitSet<NtId> = roots.iter().copied().collect();
    for id in reachable(&bnf.calls(), roots.iter().copied()).iter() {
        let Nonterminal { role, productions, .. } = &bnf.nonterminals[id];
        for production in productions {
            for (i, symbol) in production.symbols().enumerate() {
                let is_corner = |to| i == 0 && *role == Role::Rule && components.together(id, to);
                symbol.callee().filter(|&to| !is_corner(to)).map(|to| called.insert(to));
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
    members: &'a [NtId],
    /// The members that are no helpers. Both lists are sorted.
    rules: Vec<NtId>,
}

impl Cycle<'_> {
    fn rewrite(&mut self, stuck: &BitSet<NtId>, called: &BitSet<NtId>) -> Result<Outcome, Problem> {
        let too_large = corner::too_large(&self.bnf.nonterminals[self.rules[0]]);
        let (mut ways, mut size) = (Vec::new(), 0);
        let mut greedy = self.rules.iter().find_map(|&rule| self.bnf.nonterminals[rule].greedy);
        for owner in 0..self.rules.len() {
            let pick = |production: &Production| {
                let (at, callee) =
                    first_call(production).filter(|_| self.leads_back(production))?;
                (self.index(callee).is_none() && !stuck.contains(callee)).then_some(at)
            };
            let written = &self.bnf.nonterminals[self.rules[owner]].productions;
            let Some(productions) = corner::inline_while(self.bnf, written, &pick) else {
                return Err(too_large);
            };
            for mut production in productions {
                let corner = first_call(&production).and_then(|(_, callee)| self.index(callee));
                if corner.is_some() {
                    let call = production.symbols().next();
                    greedy = greedy.or(call.and_then(|call| super::greedy::mark(self.bnf, call)));
                    production = corner::after_corner(self.bnf, &production)?;
                } else if self.leads_back(&production) {
                    return Ok(Outcome::Left);
                }
                size += production.items.len() + 1;
                if size > corner::MAX_ITEMS {
                    return Err(too_large);
                }
                ways.push(Way { owner, corner, production });
            }
        }
        let (goals, others): (Vec<_>, Vec<_>) =
            self.rules.iter().partition(|&&r| called.contains(r));
        if size * goals.len() > corner::MAX_ITEMS {
            return Err(too_large);
        }
        // An attribute on one rule of a cycle speaks for them all.
        self.rules.iter().for_each(|&rule| self.bnf.nonterminals[rule].greedy = greedy);
        goals.into_iter().for_each(|goal| self.build(goal, &ways));
        others.into_iter().for_each(|rule| self.bnf.nonterminals[rule].productions.clear());
        Ok(Outcome::Removed)
    }

    fn index(&self, id: NtId) -> Option<usize> {
        self.rules.binary_search(&id).ok()
    }

    fn leads_back(&self, production: &Production) -> bool {
        let mut callees =
            self.sets.left_corners(&production.items).iter().filter_map(|i| i.callee());
        callees.any(|callee| self.members.binary_search(&callee).is_ok())
    }

    fn build(&mut self, goal: NtId, ways: &[Way]) {
        let rests: Vec<NtId> =
            self.rules.iter().map(|_| add_rest(self.bnf, goal, "rest", Vec::new())).collect();
        let needs_origin =
            ways.iter().any(|w| w.corner.is_some() && corner::rewinds(&w.production));
        let Bnf { nonterminals, values, .. } = &mut *self.bnf;
        nonterminals[goal].productions.clear();
        for way in ways {
            let mut production = way.production.clone();
            production.items.push(Item::Call(rests[way.owner], production.origins[0].loc));
            if way.corner.is_none() && needs_origin {
                corner::keep_origin(values, &mut production.items);
            }
            nonterminals[way.corner.map_or(goal, |at| rests[at])].productions.push(production);
        }
        let done = Production::new(Vec::new(), origin_of(&nonterminals[goal]));
        let own = rests[self.rules.partition_point(|&rule| rule < goal)];
        nonterminals[own].productions.push(done);
        note_nullable(nonterminals, &rests, self.sets);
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
