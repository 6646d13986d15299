//! Gives each place where a token is read a *mode*: how the lexer works there.
//!
//! ```text
//! contextual token CHARS = r#"[^"]+"#;
//! Line -> "say" Str ";";
//! #[skip(none)] Str -> "\"" CHARS? "\"";
//! ```
//!
//! | After | Can come next | Mode |
//! |---|---|---|
//! | the opening quote | `CHARS` or `"\""`, tight | `CHARS` exists, and trivia does not |
//! | `CHARS` | `"\""`, tight | trivia does not exist |
//! | any other terminal | ordinary terminals, loose | the ordinary one |
//!
//! `copies` makes the second column exact, `gaps` tells tight from loose, and `variant` has the
//! rules for the automata. So the mode is known when the grammar is compiled, and a parser names it
//! each time it has consumed a token.

use std::collections::{BTreeMap, HashMap};

use super::copies::{Copier, Copies, MAX_GROWTH, Next};
use super::dfa::{Dfa, Recipe, Spent};
use super::gaps::{self, Gap, Starts};
use super::limit::Limit;
use super::lookahead::Lookahead;
use super::overlaps::warn_of_overlaps;
use super::variant::Variant;
use super::{Lexer, MatcherId, checks};
use crate::base::graph::{Graph, propagate, reachable};
use crate::base::{BitSet, IdVec, Interner, id};
use crate::grammar::{Bnf, Grammar, Item, NtId, Sets, TerminalId, Terminals};
use crate::syntax::{Lexing, Lint, Report};
use crate::table::{Site, Table};

id!(ModeId);
id!(VariantId);

impl ModeId {
    pub const ORDINARY: Self = Self(0);
}

impl VariantId {
    pub const ORDINARY: Self = Self(0);
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Mode {
    /// The automaton for the text just after the last token.
    pub adjacent: VariantId,
    /// The one for the text after trivia.
    pub spaced: VariantId,
    /// The terminals that must not come after trivia.
    pub refused: Terminals,
}

pub struct Entry {
    pub mode: ModeId,
    /// The gap at both ends of its input. If it is tight, a byte-order mark is text.
    pub ends: Gap,
    /// If it holds no token of `indent`, as an expression does not, line ends are trivia.
    pub has_lines: bool,
}

/// A grammar has modes if it uses `contextual`, `#[skip(none)]` or `indent`.
pub struct Modes {
    pub list: IdVec<ModeId, Mode>,
    /// The automaton of each variant, from the first characters at which it differs.
    pub automata: IdVec<VariantId, Dfa>,
    /// The first characters at which each variant differs.
    pub own_classes: IdVec<VariantId, Vec<bool>>,
    /// For text that does not fit: the variant with all contextual literals.
    pub with_literals: VariantId,
    /// For text that matches nothing else: the variant with all terminals.
    pub with_all: VariantId,
    pub entries: Vec<Entry>,
    /// For each guarded production, the modes of its guard's tokens after the first.
    pub guards: BTreeMap<(NtId, usize), Vec<ModeId>>,
    /// The nonterminals after so many are further copies.
    pub originals: usize,
    after_terminals: HashMap<Site, ModeId>,
}

impl Modes {
    /// Whether the place makes any difference. With `indent` alone it does not.
    pub fn are_several(&self) -> bool {
        self.list.len() > 1
    }

    /// The variants that some mode has.
    pub fn used_variants(&self) -> BitSet<VariantId> {
        self.list.iter().flat_map(|mode| [mode.adjacent, mode.spaced]).collect()
    }

    /// The matchers that win some text in the own part of those variants.
    pub(super) fn winners(&self) -> BitSet<MatcherId> {
        let mut winners = BitSet::default();
        for variant in self.used_variants().iter() {
            winners.add_all(
                &self.automata[variant]
                    .states
                    .iter()
                    .filter_map(|state| state.accepts.first().copied())
                    .collect(),
            );
        }
        winners
    }

    /// The mode after the terminal at this site.
    pub fn after(&self, site: Site) -> ModeId {
        self.after_terminals.get(&site).copied().unwrap_or(ModeId::ORDINARY)
    }
}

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

/// A terminal that the lexer finds where the grammar asks for another.
struct StandIn {
    lexed: TerminalId,
    wanted: TerminalId,
}

fn stand_ins(grammar: &Grammar) -> Vec<StandIn> {
    let mut all = Vec::new();
    for (wanted, terminal) in grammar.terminals.entries() {
        all.extend(terminal.origin.as_ref().map(|origin| StandIn { lexed: origin.base, wanted }));
    }
    for (lexed, terminal) in grammar.terminals.entries() {
        all.extend(terminal.soft_as.map(|wanted| StandIn { lexed, wanted }));
    }
    all
}

struct Builder<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    /// INDENT, DEDENT and the end of input have none.
    matcher_of: IdVec<TerminalId, Option<MatcherId>>,
    contextual: Terminals,
    /// For a contextual terminal, the terminals that can start with the same character.
    rivals: IdVec<TerminalId, Terminals>,
    /// The terminals that can start as trivia or a line end does.
    like_trivia: Terminals,
    /// The bases of derived tokens, and then the soft keywords.
    stand_ins: Vec<StandIn>,
    variants: Interner<VariantId, Variant>,
    modes: Interner<ModeId, Mode>,
    known: HashMap<Next, ModeId>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
        let mut builder = Self {
            grammar,
            lexer,
            matcher_of: IdVec::filled(None, grammar.terminals.len()),
            contextual: Terminals::default(),
            rivals: IdVec::filled(Terminals::default(), grammar.terminals.len()),
            like_trivia: Terminals::default(),
            stand_ins: stand_ins(grammar),
            variants: Interner::default(),
            modes: Interner::default(),
            known: HashMap::new(),
        };
        for (id, matcher) in lexer.matchers.entries() {
            let alike = || {
                let matchers =
                    lexer.matchers.iter().filter(|it| it.first.intersects(&matcher.first));
                matchers.filter_map(|it| it.terminal).collect::<Terminals>()
            };
            if matcher.separates_tokens() {
                builder.like_trivia.add_all(&alike());
            }
            let Some(terminal) = matcher.terminal else { continue };
            builder.matcher_of[terminal] = Some(id);
            if matcher.is_contextual() {
                builder.contextual.insert(terminal);
                builder.rivals[terminal] = alike();
            }
        }
        // The first mode to be interned is `ModeId::ORDINARY`.
        builder.mode(&Next { allows_trivia: true, ..Next::default() });
        builder
    }

    fn with_stand_ins(&self, terminals: &Terminals) -> Terminals {
        let mut all = terminals.clone();
        for &StandIn { lexed, wanted } in &self.stand_ins {
            if all.contains(wanted) {
                all.insert(lexed);
            }
        }
        all
    }

    /// The terminals whose presence changes what the lexer finds, where only these can come.
    fn contextual_and_rivals(&self, possible: &Terminals) -> Terminals {
        let mut relevant = Terminals::default();
        for terminal in self.with_stand_ins(possible).intersection(&self.contextual).iter() {
            relevant.add_all(&self.rivals[terminal]);
        }
        for &StandIn { lexed, wanted } in self.stand_ins.iter().rev() {
            if relevant.contains(lexed) {
                relevant.insert(wanted);
            }
        }
        relevant
    }

    fn matchers(&self, terminals: &Terminals) -> BitSet<MatcherId> {
        terminals.iter().filter_map(|terminal| self.matcher_of[terminal]).collect()
    }

    /// The variant for these terminals, if all are behind a loose gap.
    fn variant(&self, expected: &Terminals) -> Variant {
        let rivals = expected.intersection(&self.contextual_and_rivals(expected));
        Variant {
            contextual: self.matchers(&expected.intersection(&self.contextual)),
            rivals: self.matchers(&rivals.without(&self.contextual)),
            ..Variant::default()
        }
    }

    fn mode(&mut self, next: &Next) -> ModeId {
        if let Some(&known) = self.known.get(next) {
            return known;
        }
        let tight = self.with_stand_ins(&next.terminals.tight);
        let loose = self.with_stand_ins(&next.terminals.loose);
        let mut adjacent = self.variant(&self.with_stand_ins(&next.terminals.all()));
        adjacent.tight = self.matchers(&tight.intersection(&self.like_trivia));
        adjacent.lacks_trivia =
            !next.allows_trivia && self.lexer.matchers.iter().any(|it| it.terminal.is_none());
        // The ordinary variant must be the first.
        let spaced = self.variants.intern(self.variant(&loose));
        let adjacent = self.variants.intern(adjacent);
        let refused = if next.allows_trivia {
            tight.without(&loose)
        } else {
            self.grammar.terminals.ids().collect()
        };
        let mode = self.modes.intern(Mode { adjacent, spaced, refused });
        self.known.insert(next.clone(), mode);
        mode
    }

    /// All but the automata.
    fn modes(&mut self, bnf: &Bnf, copies: &Copies, ends: &[Gap]) -> Modes {
        let mut entries = Vec::new();
        let calls = bnf.calls();
        for ((entry, next), &ends) in copies.entries.iter().zip(ends) {
            let has_lines =
                reachable(&calls, [*entry]).iter().any(|id| self.has_layout_token(bnf, id));
            entries.push(Entry { mode: self.mode(next), ends, has_lines });
        }
        let mut after_terminals = HashMap::new();
        let mut guards = BTreeMap::new();
        let mut lookahead = Lookahead::new(self.grammar, bnf, copies);
        for (id, copy) in copies.nonterminals.entries() {
            for (p, production) in copy.productions.iter().enumerate() {
                for (i, next) in &production.after_terminals {
                    after_terminals.insert((id, p, *i), self.mode(next));
                }
                if let Some(guard) = &bnf.nonterminals[id].productions[p].guard {
                    let places = lookahead.of_guard(id, &guard.positions);
                    guards.insert((id, p), places.iter().map(|next| self.mode(next)).collect());
                }
            }
        }
        let all: Terminals = self.grammar.terminals.ids().collect();
        let patterns = self.contextual.iter().filter(|&id| !self.grammar.is_literal(id)).collect();
        Modes {
            list: IdVec::clone(&self.modes),
            automata: IdVec::default(),
            own_classes: IdVec::default(),
            with_literals: self.variants.intern(self.variant(&all.without(&patterns))),
            with_all: self.variants.intern(self.variant(&all)),
            entries,
            guards,
            originals: 0,
            after_terminals,
        }
    }

    fn has_layout_token(&self, bnf: &Bnf, id: NtId) -> bool {
        let mut items = bnf.nonterminals[id].productions.iter().flat_map(|it| &it.items);
        items.any(|item| matches!(*item, Item::Terminal(t, _) if self.grammar.terminals[t].lexing == Lexing::Layout))
    }

    fn build_automata(&self, modes: &mut Modes) -> Result<(), (MatcherId, Limit)> {
        let lexer = self.lexer;
        let mut spent = Spent::on(&lexer.dfa);
        for variant in self.variants.iter() {
            let own = lexer.own_classes(variant);
            let recipe = Recipe { matchers: &lexer.matchers, variant, own_classes: &own };
            modes.automata.push(Dfa::of_variant(&lexer.nfa, &lexer.alphabet, recipe, &mut spent)?);
            modes.own_classes.push(own);
        }
        Ok(())
    }

    /// Reports a contextual terminal that loses wherever it can stand.
    fn check_winners(&self, modes: &Modes, report: &mut Report) {
        let mut expected = BitSet::default();
        let used = modes.used_variants();
        for variant in used.iter() {
            expected.add_all(&self.variants[variant].contextual);
        }
        for loser in expected.without(&modes.winners()).iter() {
            let automata = used.iter().map(|variant| &modes.automata[variant]);
            checks::loses_in_every_mode(self.lexer, self.grammar, loser, automata, report);
        }
    }
}
