//! Turns what can come next at each place into a mode, and builds the automata of those.

use std::collections::{BTreeMap, HashMap};

use super::copies::{Copies, Next};
use super::dfa::{Dfa, Recipe, Spent};
use super::gaps::Gap;
use super::limit::Limit;
use super::lookahead::Lookahead;
use super::variant::Variant;
use super::{Lexer, MatcherId, checks};
use crate::base::graph::reachable;
use crate::base::{BitSet, IdVec, Interner};
use crate::grammar::{Bnf, Grammar, Item, NtId, TerminalId, Terminals};
use crate::syntax::{Lexing, Report};

use super::modes::{Entry, Mode, ModeId, Modes, VariantId};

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

pub struct Builder<'a> {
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
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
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
    pub fn contextual_and_rivals(&self, possible: &Terminals) -> Terminals {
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
    pub fn modes(&mut self, bnf: &Bnf, copies: &Copies, ends: &[Gap]) -> Modes {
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

    pub fn build_automata(&self, modes: &mut Modes) -> Result<(), (MatcherId, Limit)> {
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
    pub fn check_winners(&self, modes: &Modes, report: &mut Report) {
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
