//! Fixes that replace a few elements.

use std::ops::Range;

use super::shapes::{Sequence, Shapes, choices, each_list, one, operand, repeated};
use super::{Edit, Fixer, plain};
use crate::grammar::{Element, ElementKind, Grammar, RuleId, Sets, Symbol, lower};
use crate::syntax::{Loc, Notation, Trailing};

/// Given a sequence and the place of the conflict in it: what to take out, and what to put there.
type Idiom = fn(&Shapes, &[Element], usize) -> Option<(Range<usize>, Element)>;

impl Fixer<'_> {
    pub(super) fn with_idiom(
        &self,
        rule: RuleId,
        loc: Loc,
        idiom: Idiom,
    ) -> Option<(Edit, Grammar)> {
        let written = &self.grammar.rules[rule];
        let mut alternatives = written.alternatives.clone();
        let mut change = None;
        each_list(&mut alternatives, &mut |list| {
            for elements in list.iter_mut().map(|alternative| &mut alternative.elements) {
                if let Some(at) = elements.iter().position(|element| element.loc == loc)
                    && change.is_none()
                    && let Some((range, new)) = idiom(&self.shapes, elements, at)
                {
                    change = Some((elements.splice(range, [new.clone()]).collect(), vec![new]));
                }
            }
        });
        let (old, new): (Sequence, _) = change?;
        let is_spellable =
            written.notation == Notation::Tokens || plain::fits_text(self.grammar, &new);
        if !is_spellable || plain::is_instance(written) {
            return None;
        }
        let mut grammar = self.grammar.clone();
        grammar.rules[rule].alternatives = alternatives;
        // In `S -> (S S)?` it is only the `?` that makes `S S` nullable.
        let is_lost = matches!(old[..], [Element { kind: ElementKind::Optional(_), .. }])
            && new[0].greedy.is_none()
            && {
                let bnf = lower(&grammar);
                !Shapes::new(&grammar, &bnf, &Sets::new(&bnf, grammar.end())).is_nullable(&new)
            };
        (!is_lost).then_some((Edit::Replace { rule, old, new }, grammar))
    }

    pub(super) fn without_copies(&self, rule: RuleId, copies: &[Loc]) -> Option<(Edit, Grammar)> {
        let mut grammar = self.grammar.clone();
        each_list(&mut grammar.rules[rule].alternatives, &mut |list| {
            list.retain(|alternative| !copies.contains(&alternative.loc));
        });
        Some((Edit::RemoveCopies, grammar))
    }
}

pub fn greedy(_: &Shapes, elements: &[Element], at: usize) -> Option<(Range<usize>, Element)> {
    Some((at..at + 1, Element { greedy: Some(elements[at].loc), ..elements[at].clone() }))
}

/// Another way to say the same.
pub fn equivalent(
    shapes: &Shapes,
    elements: &[Element],
    at: usize,
) -> Option<(Range<usize>, Element)> {
    let new = match &elements[at].kind {
        ElementKind::Optional(item) if shapes.is_nullable(one(item)) => match &choices(item)[..] {
            [only] if only.len() == 1 && only[0].value.is_none() => only[0].clone(),
            _ => (**item).clone(),
        },
        ElementKind::Repeat(repeat) if repeat.max.is_some() => return None,
        ElementKind::Repeat(repeat)
            if repeat.separator.is_none() && shapes.is_nullable(one(&repeat.item)) =>
        {
            let mut pieces = Vec::new();
            add_pieces(shapes, one(&repeat.item), &mut pieces, &mut 8)?;
            (!pieces.is_empty()).then(|| repeated(operand(pieces, repeat.item.loc), 0))?
        }
        _ => return separated_list(shapes, elements, at),
    };
    Some((at..at + 1, Element { kind: new.kind, ..elements[at].clone() }))
}

/// Adds sequences that are never empty, and that repeat to the same language as the elements.
fn add_pieces(
    shapes: &Shapes,
    elements: &[Element],
    pieces: &mut Vec<Sequence>,
    rules_left: &mut usize,
) -> Option<()> {
    if !shapes.is_nullable(elements) {
        if !pieces.iter().any(|piece| shapes.same(piece, elements)) {
            pieces.push(elements.to_vec());
        }
        return Some(());
    }
    for element in elements {
        let inner = match &element.kind {
            ElementKind::Symbol(Symbol::Rule(rule), _) => {
                *rules_left = rules_left.checked_sub(1)?;
                shapes.plain_body(*rule)?
            }
            ElementKind::Group(list)
                if list.iter().all(|a| a.action.is_none() && a.guard.is_none()) =>
            {
                choices(element)
            }
            ElementKind::Optional(item) => vec![one(item).to_vec()],
            ElementKind::Repeat(repeat) if repeat.separator.is_none() && repeat.max != Some(0) => {
                vec![vec![repeat.item.clone()]]
            }
            _ => return None,
        };
        for sequence in &inner {
            add_pieces(shapes, sequence, pieces, rules_left)?;
        }
    }
    Some(())
}

/// `%` or `%%`, for the usual ways to spell a list with separators.
fn separated_list(
    shapes: &Shapes,
    elements: &[Element],
    at: usize,
) -> Option<(Range<usize>, Element)> {
    let ElementKind::Repeat(repeat) = &elements[at].kind else { return None };
    let before = &elements[..at];
    let after = &elements[at + 1..];
    let loc = elements[at].loc;
    let then_maybe = |wanted: &[Element]| match after.first().map(|element| &element.kind) {
        Some(ElementKind::Optional(item)) => {
            matches!(&choices(item)[..], [only] if shapes.same(only, wanted))
        }
        _ => false,
    };
    let list = |item: &[Element], min, separator: &Element, trailing| {
        let unbound = |e: &Element| Element::plain(e.kind.clone(), e.loc);
        let mut repeat = repeat.clone();
        repeat.item = operand(vec![item.iter().map(unbound).collect()], loc);
        (repeat.min, repeat.separator) = (min, Some((unbound(separator), trailing)));
        Element::plain(ElementKind::Repeat(repeat), loc)
    };
    if let Some((separator, _)) = &repeat.separator {
        // X+ % s s?, or X* % s s?, where a separator alone is hardly meant to match.
        let kind = list(one(&repeat.item), repeat.min, separator, Trailing::Allowed).kind;
        let new = Element { kind, ..elements[at].clone() };
        return then_maybe(one(separator)).then_some((at..at + 2, new));
    }
    let rounds = choices(&repeat.item);
    let ([round], 0) = (&rounds[..], repeat.min) else { return None };
    let length = round.len().checked_sub(1).filter(|&length| length > 0)?;
    let item = &round[1..];
    let separator = &round[0];
    if at >= length && shapes.same(&before[at - length..], item) && then_maybe(one(separator)) {
        // X (s X)* s?
        return Some((at - length..at + 2, list(item, 1, separator, Trailing::Allowed)));
    }
    let item = &round[..length];
    let separator = &round[length];
    if then_maybe(item) {
        // (X s)* X?
        return Some((at..at + 2, list(item, 0, separator, Trailing::Allowed)));
    }
    // (X s)* X
    let is_last = shapes.same(after.get(..length)?, item);
    is_last.then(|| (at..at + 1 + length, list(item, 1, separator, Trailing::Forbidden)))
}
