//! The fix for a recursive list that may end in its separator.
//!
//! ```text
//! before   Enum -> "{" List "}" | "{" List "," "}";   List -> Item | List "," Item;
//! after    Enum -> "{" Item+ %% "," "}";
//! ```

use super::shapes::{Sequence, Shapes, choices, each_list, one, operand};
use super::{Edit, Fixer, plain};
use crate::grammar::*;
use crate::syntax::{Loc, Notation, Repeat, Trailing};

impl Fixer<'_> {
    pub(super) fn with_trailing_separator(&self, list: RuleId) -> Option<(Edit, Grammar)> {
        let (item, separator) = item_and_separator(&self.shapes, list)?;
        let loc = separator.loc;
        let repeat = Repeat {
            item: operand(vec![item], loc),
            min: 1,
            max: None,
            separator: Some((separator.clone(), Trailing::Allowed)),
        };
        let kind = ElementKind::Repeat(Box::new(repeat));
        for (rule, caller) in self.grammar.rules.entries() {
            if caller.notation != Notation::Tokens || plain::is_instance(caller) {
                continue;
            }
            let mut alternatives = caller.alternatives.clone();
            let mut edit = None;
            each_list(&mut alternatives, &mut |siblings| {
                let site = find_site(&self.shapes, siblings, list, &separator);
                let Some(Site { index, range, twin }) = site.filter(|_| edit.is_none()) else {
                    return;
                };
                let elements = &mut siblings[index].elements;
                let new = vec![Element { kind: kind.clone(), ..elements[range.start].clone() }];
                let old = elements.splice(range, new.clone()).collect();
                siblings.retain(|sibling| Some(sibling.loc) != twin);
                edit = Some(Edit::Separate { rule, old, new, twin });
            });
            if let Some(edit) = edit {
                let mut grammar = self.grammar.clone();
                grammar.rules[rule].alternatives = alternatives;
                return Some((edit, grammar));
            }
        }
        None
    }
}

/// Where a list is called with an optional separator after it.
struct Site {
    index: usize,
    /// The elements to replace.
    range: std::ops::Range<usize>,
    /// The alternative that differs only in having the separator.
    twin: Option<Loc>,
}

fn find_site(
    shapes: &Shapes,
    siblings: &[Alternative],
    list: RuleId,
    separator: &Element,
) -> Option<Site> {
    for (index, Alternative { elements, .. }) in siblings.iter().enumerate() {
        for at in (0..elements.len()).filter(|&at| calls(&elements[at], list)) {
            if let Some(Element { kind: ElementKind::Optional(item), value: None, .. }) =
                elements.get(at + 1)
                && matches!(&choices(item)[..], [only] if shapes.same(only, one(separator)))
            {
                return Some(Site { index, range: at..at + 2, twin: None });
            }
            let longer = [&elements[..=at], one(separator), &elements[at + 1..]].concat();
            if let Some(twin) = siblings.iter().find(|it| shapes.same(&it.elements, &longer)) {
                return Some(Site { index, range: at..at + 1, twin: Some(twin.loc) });
            }
        }
    }
    None
}

/// Of `L -> X | L s X` or `L -> X | X s L`, without their bindings.
fn item_and_separator(shapes: &Shapes, list: RuleId) -> Option<(Sequence, Element)> {
    let Rule { alternatives, params, .. } = &shapes.grammar.rules[list];
    let ([a, b], []) = (&alternatives[..], &params[..]) else { return None };
    let (short, long) = if a.elements.len() < b.elements.len() { (a, b) } else { (b, a) };
    let (item, separator) = match &long.elements[..] {
        [first, separator, item @ ..] if calls(first, list) => (item, separator),
        [item @ .., separator, last] if calls(last, list) => (item, separator),
        _ => return None,
    };
    let unbound = |element: &Element| Element::plain(element.kind.clone(), element.loc);
    let is_list = shapes.same(item, &short.elements) && a.guard.is_none() && b.guard.is_none();
    is_list.then(|| (item.iter().map(unbound).collect(), unbound(separator)))
}

fn calls(element: &Element, rule: RuleId) -> bool {
    matches!(element.kind, ElementKind::Symbol(Symbol::Rule(callee), _) if callee == rule)
}
