//! Brings changed rules within what their notation can say.

use super::shapes::{Sequence, alternatives, choices, each_list, one, repeated};
use crate::grammar::spell::{self, Style};
use crate::grammar::{
    Alternative, Element, ElementKind, Grammar, Rule, RuleId, Symbol, TerminalKind,
};
use crate::syntax::text::Dialect;
use crate::syntax::{Case, Name, Notation};

/// Whether it is one use of a generic rule, whose text it shares with the others.
pub fn is_instance(rule: &Rule) -> bool {
    rule.name.text.contains('<')
}

/// A name from a text may be no Rust identifier.
pub fn is_identifier(rule: &Rule) -> bool {
    let name = rule.name.text.split('<').next().unwrap_or_default();
    !name.starts_with(char::is_numeric)
        && name.chars().all(|c| unicode_ident::is_xid_continue(c) || c == '\'')
}

/// Whether the token notation can spell the alternatives.
pub fn fits_tokens(grammar: &Grammar, list: &[Alternative]) -> bool {
    let mut fits = true;
    let mut visit = |element: &Element| {
        if let ElementKind::Symbol(Symbol::Rule(rule), _) = element.kind {
            fits &= is_identifier(&grammar.rules[rule]);
        }
    };
    for alternative in list {
        alternative.walk(&mut visit);
    }
    fits
}

/// Whether the text notation can spell the elements, given `#![ebnf]`.
pub fn fits_text(grammar: &Grammar, elements: &[Element]) -> bool {
    let mut fits = true;
    let mut visit = |element: &Element| {
        fits &= match &element.kind {
            ElementKind::Symbol(Symbol::Terminal(terminal), _) => {
                !matches!(&grammar.terminals[*terminal].kind, TerminalKind::Literal(l) if l.case == Case::Ignore)
            }
            ElementKind::Symbol(Symbol::Rule(rule), _) => !is_instance(&grammar.rules[*rule]),
            ElementKind::Repeat(r) => r.min == 0 && r.max.is_none() && r.separator.is_none(),
            _ => true,
        };
    };
    for element in elements {
        element.walk(&mut visit);
    }
    fits
}

/// The grammar with this body for the rule, and any new rules that its notation needs.
pub fn in_notation(old: &Grammar, rule: RuleId, body: Vec<Sequence>) -> Option<Grammar> {
    let Rule { name, notation, .. } = &old.rules[rule];
    let mut list = alternatives(body, name.loc);
    if *notation == Notation::Tokens {
        fits_tokens(old, &list).then_some(())?;
    } else {
        each_list(&mut list, &mut |list| {
            for alternative in list {
                unroll(&mut alternative.elements);
            }
        });
        list.iter().all(|alternative| fits_text(old, &alternative.elements)).then_some(())?;
    }
    let mut hoisting = Hoisting { grammar: old.clone(), rule, known: Vec::new() };
    if *notation == Notation::Text(Dialect::Bnf) {
        let body =
            hoisting.list(list.into_iter().map(|alternative| alternative.elements).collect());
        list = alternatives(body, name.loc);
    }
    hoisting.grammar.rules[rule].alternatives = list;
    Some(hoisting.grammar)
}

/// `X+` becomes `X X*`.
fn unroll(elements: &mut Sequence) {
    for at in (0..elements.len()).rev() {
        if let ElementKind::Repeat(repeat) = &elements[at].kind
            && (repeat.min, repeat.max, repeat.separator.is_some()) == (1, None, false)
        {
            let item = repeat.item.clone();
            elements.splice(at..=at, [item.clone(), repeated(item, 0)]);
        }
    }
}

/// Turns groups, options and repetitions into rules with primes, as textbooks have them.
struct Hoisting {
    grammar: Grammar,
    rule: RuleId,
    known: Vec<(String, RuleId)>,
}

impl Hoisting {
    fn list(&mut self, list: Vec<Sequence>) -> Vec<Sequence> {
        let mut plain = Vec::new();
        for sequence in list {
            // A choice at the front needs no rule: each of its alternatives takes the rest.
            let beginnings = match sequence.first().map(|element| &element.kind) {
                Some(ElementKind::Group(_)) => choices(&sequence[0]),
                Some(ElementKind::Optional(item)) => [choices(item), vec![Vec::new()]].concat(),
                _ => {
                    plain.push(sequence.iter().map(|element| self.symbol(element)).collect());
                    continue;
                }
            };
            let whole = beginnings.iter().map(|beginning| [beginning, &sequence[1..]].concat());
            plain.extend(self.list(whole.collect()));
        }
        plain
    }

    fn symbol(&mut self, element: &Element) -> Element {
        if let ElementKind::Symbol(..) = element.kind {
            return element.clone();
        }
        let call =
            |id| Element::plain(ElementKind::Symbol(Symbol::Rule(id), Vec::new()), element.loc);
        let spelling = spell::element(&self.grammar, element, Style::Symbols);
        if let Some(&(_, id)) = self.known.iter().find(|known| known.0 == spelling) {
            return call(id);
        }
        let id = add_rule(&mut self.grammar, self.rule);
        self.known.push((spelling, id));
        let body = match &element.kind {
            ElementKind::Repeat(repeat) => vec![vec![repeat.item.clone(), call(id)], Vec::new()],
            _ => vec![one(element).to_vec()],
        };
        self.grammar.rules[id].alternatives = alternatives(self.list(body), element.loc);
        call(id)
    }
}

/// Adds a rule with no alternatives yet, named after another with more primes.
pub fn add_rule(grammar: &mut Grammar, model: RuleId) -> RuleId {
    let Rule { name, notation, attributes, .. } = &grammar.rules[model];
    let is_taken = |text: &String| {
        grammar.rules.iter().any(|rule| rule.name.text == *text)
            || grammar.terminals.iter().any(|terminal| match &terminal.kind {
                TerminalKind::Literal(literal) => literal.text == *text,
                TerminalKind::Token(token) => token == text,
                TerminalKind::End => false,
            })
    };
    let mut text = format!("{}'", name.text);
    while is_taken(&text) {
        text.push('\'');
    }
    let mut rule = Rule::empty(Name { text, loc: name.loc }, *notation);
    rule.attributes.rewrite = attributes.rewrite;
    grammar.rules.push(rule)
}
