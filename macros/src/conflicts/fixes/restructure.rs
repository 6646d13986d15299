//! Rewrites one rule as a person would: no left recursion, and common prefixes factored out.
//!
//! ```text
//! S -> T "x" | "a" "b" | "a"      T -> S
//!
//! exposed      S -> S "x" | "a" "b" | "a"
//! as a loop    S -> ("a" "b" | "a") "x"*
//! factored     S -> "a" "b"? "x"*
//! ```

use super::candidate::Factoring;
use super::shapes::*;
use super::{Edit, Fixer, plain};
use crate::grammar::{Element, ElementKind, Grammar, RuleId, Symbol};
use crate::syntax::Loc;

/// Past these, the result would be too long to read.
const MAX_EXPANSIONS: usize = 12;
const MAX_ALTERNATIVES: usize = 100;
const MAX_DEPTH: usize = 12;
const MAX_GROWTH: usize = 30;

impl Fixer<'_> {
    pub(super) fn restructured(
        &self,
        rule: RuleId,
        factoring: Factoring,
    ) -> Option<(Edit, Grammar)> {
        let written = &self.grammar.rules[rule];
        if plain::is_instance(written) {
            return None;
        }
        let shapes = &self.shapes;
        let loc = written.name.loc;
        let old = shapes.plain_body(rule)?;
        let mut work =
            Restructuring { shapes, loc, factoring, expansions: MAX_EXPANSIONS, depth: 0 };
        let exposed = work.expose_recursion(rule, old.clone())?;
        let direct = work.without_recursion(rule, exposed)?;
        let new = work.factor(direct)?;
        let is_same =
            old.len() == new.len() && old.iter().zip(&new).all(|(a, b)| shapes.same(a, b));
        if is_same || size(&new) > size(&old) + MAX_GROWTH {
            return None;
        }
        Some((Edit::Restructure(rule), plain::in_notation(self.grammar, rule, new)?))
    }
}

struct Restructuring<'a> {
    shapes: &'a Shapes<'a>,
    loc: Loc,
    factoring: Factoring,
    expansions: usize,
    depth: usize,
}

impl Restructuring<'_> {
    /// Expands what leads back to the rule, until all its left recursion is direct.
    fn expose_recursion(&mut self, rule: RuleId, mut list: Vec<Sequence>) -> Option<Vec<Sequence>> {
        let shapes = self.shapes;
        let is_hidden = |sequence: &Sequence| {
            let mut leads_back = false;
            shapes.left_corners(sequence, &mut |symbol| {
                leads_back |= matches!(symbol, Symbol::Rule(other) if shapes.height(other) == shapes.height(rule));
            });
            leads_back && head(sequence) != Some(rule)
        };
        while let Some(at) = list.iter().position(is_hidden) {
            let expanded = self.expand(&list[at])?;
            list.splice(at..=at, expanded);
        }
        Some(list)
    }

    /// `A -> A x | y` becomes `A -> y x*`.
    fn without_recursion(&mut self, rule: RuleId, list: Vec<Sequence>) -> Option<Vec<Sequence>> {
        let (mut rounds, exits): (Vec<_>, Vec<_>) =
            list.into_iter().partition(|s| head(s) == Some(rule));
        for round in &mut rounds {
            round.remove(0);
        }
        rounds.retain(|round| !round.is_empty());
        if rounds.is_empty() || exits.is_empty() {
            return (!exits.is_empty()).then_some(exits);
        }
        let mut sequence = choice(self.factor(exits)?, self.loc);
        sequence.push(repeated(operand(self.factor(rounds)?, self.loc), 0));
        Some(vec![sequence])
    }

    /// `A -> x A | y` becomes `A -> x* y`, which can be compared with another rule in one piece.
    fn without_right_recursion(&self, rule: RuleId, list: Vec<Sequence>) -> Vec<Sequence> {
        let is_round = |sequence: &Sequence| matches!(&sequence[..], [.., _, last] if head(one(last)) == Some(rule));
        let (mut rounds, exits): (Vec<_>, Vec<_>) = list.iter().cloned().partition(is_round);
        for round in &mut rounds {
            round.pop();
        }
        if rounds.is_empty()
            || exits.is_empty()
            || rounds.iter().any(|round| self.shapes.is_nullable(round))
        {
            return list;
        }
        vec![[vec![repeated(operand(rounds, self.loc), 0)], choice(exits, self.loc)].concat()]
    }

    /// The sequence once for each way that its first element can begin.
    fn expand(&mut self, sequence: &[Element]) -> Option<Vec<Sequence>> {
        self.expansions = self.expansions.checked_sub(1)?;
        let (first, rest) = sequence.split_first()?;
        let beginnings = match &first.kind {
            ElementKind::Symbol(Symbol::Terminal(_), _) => return None,
            ElementKind::Symbol(Symbol::Rule(rule), _) => {
                let body = self.without_recursion(*rule, self.shapes.plain_body(*rule)?)?;
                self.without_right_recursion(*rule, body)
            }
            ElementKind::Group(list) => sequences(list),
            ElementKind::Optional(item) => [choices(item), vec![Vec::new()]].concat(),
            ElementKind::Repeat(repeat) => match (repeat.min, repeat.max, &repeat.separator) {
                (0, None, None) => vec![vec![repeated(repeat.item.clone(), 1)], Vec::new()],
                (1, None, None) => {
                    vec![vec![repeat.item.clone(), repeated(repeat.item.clone(), 0)]]
                }
                _ => return None,
            },
        };
        let mut list: Vec<_> =
            beginnings.iter().map(|beginning| [beginning, rest].concat()).collect();
        for new in list.iter_mut().filter(|new| !new.is_empty()) {
            self.rotate(new, 0);
        }
        Some(list)
    }

    /// Makes the alternatives differ in their first token.
    fn factor(&mut self, mut list: Vec<Sequence>) -> Option<Vec<Sequence>> {
        if self.factoring == Factoring::None {
            return Some(list);
        }
        let shapes = self.shapes;
        loop {
            if list.len() > MAX_ALTERNATIVES || self.depth > MAX_DEPTH {
                return None;
            }
            let Some(at) = self.hidden_clash(&list) else { break };
            let expanded = self.expand(&list[at])?;
            list.splice(at..=at, expanded);
        }
        let mut groups: Vec<Vec<Sequence>> = Vec::new();
        for sequence in list {
            match groups.iter_mut().find(|group| shapes.same(front(&group[0]), front(&sequence))) {
                Some(group) if group.iter().any(|other| shapes.same(other, &sequence)) => {}
                Some(group) => group.push(sequence),
                None => groups.push(vec![sequence]),
            }
        }
        self.depth += 1;
        let mut factored = Vec::new();
        for mut group in groups {
            let sequence =
                if group.len() == 1 { self.within(group.remove(0))? } else { self.merge(&group)? };
            factored.push(sequence);
        }
        self.depth -= 1;
        factored.sort_by_key(Vec::is_empty);
        if let [only] = &factored[..]
            && let [Element { kind: ElementKind::Group(list), .. }] = &only[..]
        {
            return Some(sequences(list));
        }
        Some(factored)
    }

    /// Of two alternatives that clash yet start with different elements, the one to expand.
    fn hidden_clash(&self, list: &[Sequence]) -> Option<usize> {
        let firsts: Vec<_> = list.iter().map(|sequence| self.shapes.first(sequence)).collect();
        let height = |at: usize| match list[at].first().map(|element| &element.kind) {
            None | Some(ElementKind::Symbol(Symbol::Terminal(_), _)) => 0,
            Some(ElementKind::Symbol(Symbol::Rule(rule), _)) => 1 + self.shapes.height(*rule),
            Some(_) => usize::MAX,
        };
        for (i, a) in firsts.iter().enumerate() {
            for (j, b) in firsts[..i].iter().enumerate() {
                let clash =
                    a.terminals.intersects(&b.terminals) || (a.is_nullable && b.is_nullable);
                if clash && !self.shapes.same(front(&list[i]), front(&list[j])) {
                    return Some(if height(i) > height(j) { i } else { j });
                }
            }
        }
        None
    }

    /// One alternative for several that start alike.
    fn merge(&mut self, group: &[Sequence]) -> Option<Sequence> {
        let is_common = |&at: &usize| {
            group.iter().all(|s| at < s.len() && self.shapes.same(&s[at..=at], &group[0][at..=at]))
        };
        let common = (0..).take_while(is_common).count();
        let rests =
            self.factor(group.iter().map(|sequence| sequence[common..].to_vec()).collect())?;
        self.within([&group[0][..common], &choice(rests, self.loc)].concat())
    }

    /// Factors inside each element, and between one that may be absent and what comes after it.
    fn within(&mut self, mut sequence: Sequence) -> Option<Sequence> {
        let mut at = 0;
        while at < sequence.len() {
            if self.rotate(&mut sequence, at) {
                self.expansions = self.expansions.checked_sub(1)?;
                continue;
            }
            let first = self.shapes.first(&sequence[at..=at]);
            if first.is_nullable
                && first.terminals.intersects(&self.shapes.first(&sequence[at + 1..]).terminals)
            {
                let expanded = self.expand(&sequence[at..])?;
                let factored = self.factor(expanded)?;
                sequence.splice(at.., choice(factored, self.loc));
                break;
            }
            let inner = match &mut sequence[at].kind {
                ElementKind::Optional(item) => &mut item.kind,
                ElementKind::Repeat(repeat) => &mut repeat.item.kind,
                kind => kind,
            };
            if let ElementKind::Group(list) = inner {
                *list = alternatives(self.factor(sequences(list))?, self.loc);
            }
            // A group that is left with one alternative needs no brackets.
            if let ElementKind::Group(list) = &sequence[at].kind
                && let [only] = &list[..]
            {
                let elements = only.elements.clone();
                let length = elements.len();
                sequence.splice(at..=at, elements);
                at += length;
                continue;
            }
            at += 1;
        }
        Some(sequence)
    }

    /// `(a b)* a` becomes `a (b a)*`, and `a* a*` becomes `a*`.
    fn rotate(&self, sequence: &mut Sequence, at: usize) -> bool {
        let (ElementKind::Repeat(repeat), Some(next)) = (&sequence[at].kind, sequence.get(at + 1))
        else {
            return false;
        };
        if (repeat.min, repeat.max, repeat.separator.is_some()) != (0, None, false) {
            return false;
        }
        if self.shapes.same(&sequence[at..=at], one(next)) {
            sequence.remove(at);
            return true;
        }
        let mut rounds = choices(&repeat.item);
        let fits = rounds.iter().all(|round| self.shapes.same(front(round), one(next)));
        if fits {
            for round in &mut rounds {
                round.rotate_left(1);
            }
            sequence[at] = repeated(operand(rounds, self.loc), 0);
            sequence.swap(at, at + 1);
        }
        fits
    }
}

fn front(sequence: &[Element]) -> &[Element] {
    &sequence[..sequence.len().min(1)]
}

fn head(sequence: &[Element]) -> Option<RuleId> {
    match sequence.first()?.kind {
        ElementKind::Symbol(Symbol::Rule(rule), _) => Some(rule),
        _ => None,
    }
}

fn size(list: &[Sequence]) -> usize {
    let mut size = 0;
    for element in list.iter().flatten() {
        element.walk(&mut |_| size += 1);
    }
    size
}
