//! Questions about EBNF elements, and ways to build them.

use crate::base::Id;
use crate::base::graph::Components;
use crate::grammar::spell::{self, Style};
use crate::grammar::*;
use crate::syntax::{Loc, Repeat};

/// An alternative without its trimmings.
pub type Sequence = Vec<Element>;

pub struct Shapes<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub left_parts: Components<NtId>,
}

impl<'a> Shapes<'a> {
    pub fn new(grammar: &'a Grammar, written: &Bnf, sets: &'a Sets) -> Self {
        Self { grammar, sets, left_parts: Components::new(&sets.left_calls(written)) }
    }

    /// Visits the symbols that the elements can start with, and returns whether they are nullable.
    pub fn left_corners(&self, elements: &[Element], visit: &mut dyn FnMut(Symbol)) -> bool {
        elements.iter().all(|element| match &element.kind {
            ElementKind::Symbol(symbol, _) => {
                visit(*symbol);
                matches!(*symbol, Symbol::Rule(rule) if self.sets.nullable.contains(nt(rule)))
            }
            ElementKind::Group(list) => {
                list.iter().filter(|a| self.left_corners(&a.elements, visit)).count() > 0
            }
            ElementKind::Optional(item) => self.left_corners(one(item), visit) | true,
            ElementKind::Repeat(repeat) => {
                self.left_corners(one(&repeat.item), visit) || repeat.min == 0
            }
        })
    }

    pub fn first(&self, elements: &[Element]) -> First {
        let mut terminals = Terminals::default();
        let is_nullable = self.left_corners(elements, &mut |symbol| {
            match symbol {
                Symbol::Terminal(terminal) => terminals.insert(terminal),
                Symbol::Rule(rule) => terminals.add_all(&self.sets.first[nt(rule)]),
            };
        });
        First { terminals, is_nullable }
    }

    pub fn is_nullable(&self, elements: &[Element]) -> bool {
        self.left_corners(elements, &mut |_| {})
    }

    /// A rule is no lower than any that it can start with, and level with those in a cycle with it.
    pub fn height(&self, rule: RuleId) -> usize {
        self.left_parts.of[nt(rule)]
    }

    /// Whether they match the same in the same way, whatever they bind.
    pub fn same(&self, a: &[Element], b: &[Element]) -> bool {
        let spell = |element| spell::element(self.grammar, element, Style::Symbols);
        a.len() == b.len()
            && a.iter().zip(b).all(|(a, b)| match (&a.kind, &b.kind) {
                (ElementKind::Symbol(a, _), ElementKind::Symbol(b, _)) => a == b,
                _ => spell(a) == spell(b),
            })
    }

    /// The alternatives of a rule that has nothing to it but its language.
    pub fn plain_body(&self, rule: RuleId) -> Option<Vec<Sequence>> {
        let Rule { ty, params, attributes, alternatives, .. } = &self.grammar.rules[rule];
        let is_bare = |a: &Alternative| a.name.is_none() && a.guard.is_none() && a.action.is_none();
        let mut is_plain = ty.is_none()
            && params.is_empty()
            && attributes.precedence.is_none()
            && attributes.greedy.is_none()
            && alternatives.iter().all(is_bare);
        let mut visit = |element: &Element| {
            is_plain &=
                element.value.is_none() && element.span.is_none() && element.greedy.is_none();
            is_plain &= match &element.kind {
                ElementKind::Symbol(_, arguments) => arguments.is_empty(),
                ElementKind::Group(list) => list.iter().all(is_bare),
                _ => true,
            };
        };
        for alternative in alternatives {
            alternative.walk(&mut visit);
        }
        is_plain.then(|| sequences(alternatives))
    }
}

fn nt(rule: RuleId) -> NtId {
    NtId::new(rule.index())
}

pub fn one(element: &Element) -> &[Element] {
    std::slice::from_ref(element)
}

pub fn sequences(list: &[Alternative]) -> Vec<Sequence> {
    list.iter().map(|alternative| alternative.elements.clone()).collect()
}

pub fn alternatives(list: Vec<Sequence>, loc: Loc) -> Vec<Alternative> {
    list.into_iter().map(|elements| Alternative::plain(elements, loc)).collect()
}

/// The alternatives of a group, or else the element alone.
pub fn choices(element: &Element) -> Vec<Sequence> {
    match &element.kind {
        ElementKind::Group(list) => sequences(list),
        _ => vec![vec![element.clone()]],
    }
}

/// One element for the choice, fit to take a postfix operator.
pub fn operand(mut list: Vec<Sequence>, loc: Loc) -> Element {
    if let [only] = &mut list[..]
        && let [Element { kind: ElementKind::Symbol(..) | ElementKind::Group(_), .. }] = only[..]
    {
        return only.remove(0);
    }
    Element::plain(ElementKind::Group(alternatives(list, loc)), loc)
}

/// The fewest elements that make the choice.
pub fn choice(mut list: Vec<Sequence>, loc: Loc) -> Sequence {
    if list.len() == 1 {
        return list.remove(0);
    }
    let count = list.len();
    list.retain(|sequence| !sequence.is_empty());
    if list.len() == count {
        return vec![operand(list, loc)];
    }
    vec![Element::plain(ElementKind::Optional(Box::new(operand(list, loc))), loc)]
}

/// `item*` or `item+`.
pub fn repeated(item: Element, min: usize) -> Element {
    let loc = item.loc;
    Element::plain(
        ElementKind::Repeat(Box::new(Repeat { item, min, max: None, separator: None })),
        loc,
    )
}

/// Visits this list of alternatives and all within it, inner ones first.
pub fn each_list(list: &mut Vec<Alternative>, visit: &mut dyn FnMut(&mut Vec<Alternative>)) {
    let mut elements: Vec<_> = list.iter_mut().flat_map(|a| &mut a.elements).collect();
    while let Some(element) = elements.pop() {
        match &mut element.kind {
            ElementKind::Symbol(..) => {}
            ElementKind::Group(inner) => each_list(inner, visit),
            ElementKind::Optional(item) => elements.push(item),
            ElementKind::Repeat(repeat) => {
                let Repeat { item, separator, .. } = &mut **repeat;
                elements.push(item);
                elements.extend(separator.as_mut().map(|separator| &mut separator.0));
            }
        }
    }
    visit(list);
}
