//! Fixes that add a row of terminals as a guard. It admits every input of its alternative, and none
//! of another.

use super::lookahead::{DEPTH, Lookahead};
use super::shapes::{each_list, operand};
use super::{Edit, Fixer, Guarded, Intent, plain};
use crate::grammar::*;
use crate::syntax::{self, Loc, Notation};
use crate::table::Choice;

/// Past these, guards would be too long to read.
const MAX_GUARDS: usize = 3;
const MAX_TERMINALS: usize = 12;

impl Fixer<'_> {
    /// Guards all but one of the choices that the origin is among, and that share the terminals.
    pub(super) fn with_guards(
        &mut self,
        origin: Origin,
        terminals: &Terminals,
    ) -> Option<(Edit, Grammar)> {
        if !can_take_guards(self.grammar, origin.rule) {
            return None;
        }
        if self.lookahead.is_none() {
            self.lookahead = Lookahead::new(self.written, self.grammar.end(), &mut self.budget);
        }
        let parts = self.written.nonterminals.entries().filter(|part| part.1.rule == origin.rule);
        let choices: Vec<_> = parts.flat_map(|part| Choice::all(self.written, part.0)).collect();
        let chooser = Chooser { fixer: self, lookahead: self.lookahead.as_ref()?, choices };
        let guards = chooser.guards(origin, terminals)?;

        let mut rows = Vec::new();
        for (loc, positions) in guards {
            let position = |set: &Terminals| {
                let terminal =
                    |t| Element::plain(ElementKind::Symbol(Symbol::Terminal(t), Vec::new()), loc);
                operand(set.iter().map(|t| vec![terminal(t)]).collect(), loc)
            };
            let row = Alternative::plain(positions.iter().map(position).collect(), loc);
            rows.push(syntax::Guard { pattern: vec![row], loc });
        }
        self.place_guards(origin.rule, &rows, Intent::LookAhead)
    }

    pub(super) fn place_guards(
        &self,
        rule: RuleId,
        guards: &[syntax::Guard<Symbol>],
        intent: Intent,
    ) -> Option<(Edit, Grammar)> {
        let mut grammar = self.grammar.clone();
        let mut placed = Vec::new();
        for guard in guards {
            plain::fits_tokens(self.grammar, &guard.pattern).then_some(())?;
            placed.push((guard.loc, place(&mut grammar.rules[rule].alternatives, guard)?));
        }
        Some((Edit::Guards(rule, placed, intent), grammar))
    }
}

pub fn can_take_guards(grammar: &Grammar, id: RuleId) -> bool {
    let rule = &grammar.rules[id];
    // The rounds that a bound demands have no production of their own, to find their inputs by.
    let mut has_bounds = false;
    let mut visit = |element: &Element| {
        has_bounds |=
            matches!(&element.kind, ElementKind::Repeat(r) if r.min > 0 && r.max.is_some());
    };
    for alternative in &rule.alternatives {
        alternative.walk(&mut visit);
    }
    // A text has no guards, so the rule has to leave it, and must lose nothing by that.
    let can_move = || {
        !grammar.entries.contains(&id)
            && rule.attributes.greedy.or(rule.attributes.rewrite).is_none()
            && rule.attributes.precedence.is_none()
            && plain::is_identifier(rule)
            && plain::fits_tokens(grammar, &rule.alternatives)
    };
    !has_bounds && !plain::is_instance(rule) && (rule.notation == Notation::Tokens || can_move())
}

struct Chooser<'a> {
    fixer: &'a Fixer<'a>,
    lookahead: &'a Lookahead,
    /// All the productions of the rule and of its parts.
    choices: Vec<Choice>,
}

impl Chooser<'_> {
    fn guards(&self, origin: Origin, terminals: &Terminals) -> Option<Vec<(Loc, Vec<Terminals>)>> {
        let bnf = self.fixer.written;
        let rivals = |choice: Choice| -> Vec<Choice> {
            // After a rewrite the conflict may lie further on, past a common prefix.
            let [own, ..] = self.ahead(choice);
            let shared = if own.intersects(terminals) { terminals } else { &own };
            let is_rival = |other: &Choice| {
                other.of(bnf).guard.is_none() && self.ahead(*other)[0].intersects(shared)
            };
            Choice::all(bnf, choice.owner).filter(is_rival).collect()
        };
        let mut rivals = self.copies(origin).map(rivals);
        let rivals = rivals.find(|rivals| (2..=MAX_GUARDS + 1).contains(&rivals.len()))?;
        let origins = rivals.iter().map(|choice| choice.of(bnf).origins[0]);
        let mut guards: Vec<_> = origins.map(|origin| (origin.loc, self.guard(origin))).collect();
        let cost = |guard: &Option<Vec<Terminals>>| guard.as_deref().map_or(usize::MAX, size);
        let fallback = (0..guards.len()).max_by_key(|&i| cost(&guards[i].1))?;
        guards.remove(fallback);
        guards.into_iter().map(|(loc, guard)| Some((loc, guard?))).collect()
    }

    /// The shortest guard for all the productions that stand for the origin.
    fn guard(&self, origin: Origin) -> Option<Vec<Terminals>> {
        let Fixer { grammar, written, shapes, .. } = self.fixer;
        let mut positions = vec![Terminals::default(); DEPTH];
        for copy in self.copies(origin) {
            if shapes.sets.is_nullable(&copy.of(written).items) {
                return None;
            }
            for (all, own) in positions.iter_mut().zip(self.ahead(copy)) {
                all.add_all(&own);
            }
        }
        let mut length = 0;
        for copy in self.copies(origin) {
            for rival in Choice::all(written, copy.owner).filter(|&rival| rival != copy) {
                let mut pairs = positions.iter().zip(self.ahead(rival));
                let differ = |(ours, theirs): (&Terminals, Terminals)| {
                    !self.with_soft(ours).intersects(&self.with_soft(&theirs))
                };
                length = length.max(1 + pairs.position(differ)?);
            }
        }
        positions.truncate(length);
        let is_spellable = |set: &Terminals| !set.is_empty() && !set.contains(grammar.end());
        (length > 1 && positions.iter().all(is_spellable) && size(&positions) <= MAX_TERMINALS)
            .then_some(positions)
    }

    fn copies(&self, origin: Origin) -> impl Iterator<Item = Choice> {
        let is_copy = move |choice: &Choice| choice.of(self.fixer.written).origins[0] == origin;
        self.choices.iter().copied().filter(is_copy)
    }

    fn ahead(&self, choice: Choice) -> [Terminals; DEPTH] {
        self.lookahead.of(choice.owner, &choice.of(self.fixer.written).items)
    }

    /// A soft keyword may be read as its token.
    fn with_soft(&self, terminals: &Terminals) -> Terminals {
        let all = &self.fixer.grammar.terminals;
        terminals.iter().map(|terminal| all[terminal].soft_as.unwrap_or(terminal)).collect()
    }
}

fn size(positions: &[Terminals]) -> usize {
    positions.iter().map(Terminals::len).sum()
}

/// Puts the guard on the alternative or the operand that is at its place.
fn place(alternatives: &mut Vec<Alternative>, guard: &syntax::Guard<Symbol>) -> Option<Guarded> {
    let mut placed = None;
    each_list(alternatives, &mut |list| {
        for alternative in list.iter_mut() {
            if alternative.loc == guard.loc && placed.is_none() {
                alternative.guard = Some(guard.clone());
                placed = Some(Guarded::Alternative(guard.clone()));
            }
            for element in &mut alternative.elements {
                let operands = match &mut element.kind {
                    ElementKind::Optional(item) => vec![&mut **item],
                    ElementKind::Repeat(repeat) => {
                        let syntax::Repeat { item, separator, .. } = &mut **repeat;
                        [item].into_iter().chain(separator.as_mut().map(|s| &mut s.0)).collect()
                    }
                    _ => Vec::new(),
                };
                for operand in operands.into_iter().filter(|operand| operand.loc == guard.loc) {
                    let mut inner = match &operand.kind {
                        ElementKind::Group(list) if list.len() == 1 => list[0].clone(),
                        _ => Alternative::plain(vec![operand.clone()], guard.loc),
                    };
                    inner.guard = Some(guard.clone());
                    *operand = Element::plain(ElementKind::Group(vec![inner]), guard.loc);
                    placed = Some(Guarded::Operand(operand.clone()));
                }
            }
        }
    });
    placed
}
