//! Runs the passes that give a grammar its modes.

use super::copies::{Copier, Copies, MAX_GROWTH, Next};
use super::gaps::{self, Gap, Starts};
use super::overlaps::warn_of_overlaps;
use super::{Lexer, checks};
use crate::base::graph::{Graph, propagate};
use crate::base::{BitSet, IdVec};
use crate::grammar::{Bnf, Grammar, NtId, Sets, Terminals};
use crate::syntax::{Lexing, Lint, Report};
use crate::table::Table;

use super::mode_builder::Builder;

/// The productions with a copy of a nonterminal wherever its callers need different modes.
pub struct Copied {
    bnf: Bnf,
    sets: Sets,
    table: Table,
}

impl Copied {
    pub fn productions(&self) -> Productions<'_> {
        Productions { bnf: &self.bnf, sets: &self.sets, table: &self.table }
    }
}

/// The productions that a parser runs, with their sets and their table.
#[derive(Clone, Copy)]
pub struct Productions<'a> {
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
    pub table: &'a Table,
}

/// Fills in `lexer.modes`, and gives the productions that they refer to, if the grammar has modes.
/// It also warns of the tokens that would need one.
pub fn assign_modes(
    grammar: &Grammar,
    written: &Bnf,
    Productions { bnf, sets, table }: Productions,
    lexer: &mut Lexer,
    report: &mut Report,
) -> Option<Copied> {
    warn_of_overlaps(grammar, bnf, sets, lexer, report);
    let has_tight_rules = grammar.rules.iter().any(|rule| rule.attributes.skip_none.is_some());
    let has_modes =
        has_tight_rules || lexer.matchers.iter().any(|it| it.lexing != Lexing::Ordinary);
    if !has_modes || lexer.dfa.states.is_empty() {
        return None;
    }
    let mut builder = Builder::new(grammar, lexer);
    let has_gaps = has_tight_rules && lexer.matchers.iter().any(|it| it.separates_tokens());
    let starts = if has_gaps {
        gaps::starts(grammar, written, bnf, sets)
    } else {
        gaps::loose_starts(bnf, sets)
    };
    let ends: Vec<_> =
        bnf.entries.iter().map(|&id| gaps::gap_inside(grammar, &bnf.nonterminals[id])).collect();

    let continuers = continuers(bnf, sets);
    // Where a nonterminal may end, one mode reads both what follows it and what continues it.
    let relevant = |id: NtId, follow: &Next| {
        let mut possible = follow.terminals.all();
        possible.add_all(&continuers[id]);
        builder.contextual_and_rivals(&possible)
    };
    let copies = match (Copier { bnf, sets, starts: &starts, relevant: &relevant })
        .copy(grammar.end(), &ends)
    {
        Ok(copies) => copies,
        Err(culprit) => {
            let message = format!(
                "too many sets of terminals can follow `{}`: telling them apart takes more than the \
                 limit of {MAX_GROWTH} symbols in copies of rules\n\
                 help: make fewer terminals `contextual`, or fewer rules `#[skip(none)]`",
                bnf.nonterminals[culprit].name
            );
            report.error(bnf.nonterminals[culprit].loc, message);
            return None;
        }
    };
    if has_gaps {
        warn_of_greedy_gaps(grammar, bnf, sets, &starts, report);
    }
    let copied = copied(bnf, sets, table, &copies);
    let mut modes = builder.modes(&copied.bnf, &copies, &ends);
    modes.originals = bnf.nonterminals.len();
    if let Err((culprit, limit)) = builder.build_automata(&mut modes) {
        checks::too_large(&lexer.matchers, culprit, limit, report);
        return None;
    }
    builder.check_winners(&modes, report);
    lexer.modes = Some(modes);
    Some(copied)
}

/// A copy keeps the row of its original, so it makes the same choices.
fn copied(bnf: &Bnf, sets: &Sets, table: &Table, copies: &Copies) -> Copied {
    let mut copied = Copied { bnf: copies.to_bnf(bnf), sets: sets.clone(), table: table.clone() };
    for (id, copy) in copies.nonterminals.entries().skip(bnf.nonterminals.len()) {
        copied.sets.first.push(sets.first[copy.original].clone());
        copied.sets.follow.push(sets.follow[copy.original].clone());
        copied.table.rows.push(table.rows[copy.original].clone());
        if sets.nullable.contains(copy.original) {
            copied.sets.nullable.insert(id);
        }
    }
    copied
}

/// For each nonterminal, the terminals with which it can go on at a place where it can also end.
fn continuers(bnf: &Bnf, sets: &Sets) -> IdVec<NtId, Terminals> {
    let mut continuers = IdVec::filled(Terminals::default(), bnf.nonterminals.len());
    let mut last_calls = Graph::filled(Vec::new(), bnf.nonterminals.len());
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for production in &nonterminal.productions {
            for item in production.symbols().rev() {
                let Some(callee) = item.callee() else { break };
                last_calls[id].push(callee);
                if !sets.nullable.contains(callee) {
                    break;
                }
                continuers[id].add_all(&sets.first[callee]);
            }
        }
    }
    propagate(&last_calls, &mut continuers);
    continuers
}

/// The table chooses by the token alone, so a space cannot end a greedy part of a tight rule.
fn warn_of_greedy_gaps(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    starts: &Starts,
    report: &mut Report,
) {
    let mut loose_follow = IdVec::filled(Terminals::default(), bnf.nonterminals.len());
    let mut callers = Graph::filled(Vec::new(), bnf.nonterminals.len());
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for (production, starts) in nonterminal.productions.iter().zip(&starts[id]) {
            let mut loose = Terminals::default();
            let mut may_be_last = true;
            for (&item, start) in production.items.iter().zip(starts).rev() {
                if let Some(callee) = item.callee() {
                    loose_follow[callee].add_all(&loose);
                    callers[callee].extend(may_be_last.then_some(id));
                }
                if !sets.is_nullable(&[item]) {
                    loose = Terminals::default();
                    may_be_last = false;
                }
                loose.add_all(&start.loose);
            }
        }
    }
    propagate(&callers, &mut loose_follow);
    let mut warned = BitSet::default();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        let mut taken =
            nonterminal.productions.iter().flat_map(|production| production.yields.iter());
        if let Some(attribute) = nonterminal.greedy
            && gaps::gap_inside(grammar, nonterminal) == Gap::Tight
            && let Some(terminal) =
                taken.find(|&it| loose_follow[id].contains(it) && sets.first[id].contains(it))
            && warned.insert(attribute)
        {
            let terminal = &grammar.terminals[terminal];
            let message = format!(
                "a space does not end this greedy part, so {terminal} after a space is an error here\n\
                 help: to separate things by spaces, make the rule around them `#[skip(none)]` too, \
                 and write a token for the spaces"
            );
            report.lint(Lint::UnreachableAlternative, attribute, message);
        }
    }
}
