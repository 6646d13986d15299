//! Spells changed rules as their author writes them, ready to paste.

use crate::grammar::spell::{self, Style};
use crate::grammar::*;
use crate::syntax::text::{Dialect, Spelling, spell_name};
use crate::syntax::{Loc, Notation, Place, Sources, Visibility};

pub struct Speller<'a> {
    sources: &'a Sources,
    /// The grammar after the change.
    grammar: &'a Grammar,
    /// The rule before the change, whose style is followed.
    model: &'a Rule,
}

impl<'a> Speller<'a> {
    pub fn new(sources: &'a Sources, grammar: &'a Grammar, model: &'a Rule) -> Self {
        Self { sources, grammar, model }
    }

    /// A rule without a type or parameters.
    pub fn rule(&self, rule: &Rule) -> String {
        let body = self.alternatives(&rule.alternatives);
        if self.model.notation == Notation::Tokens {
            let visibility = if rule.visibility == Visibility::Public { "pub " } else { "" };
            return format!("{visibility}{} -> {body};", rule.name.text.replace('\'', "ʼ"));
        }
        let arrow = self.spelling().arrow;
        format!("{} {arrow} {body}{}", self.name(&rule.name.text), self.terminator())
    }

    pub fn alternatives(&self, list: &[Alternative]) -> String {
        let spelled: Vec<_> =
            list.iter().map(|alternative| self.elements(&alternative.elements)).collect();
        spelled.join(" | ")
    }

    pub fn elements(&self, elements: &[Element]) -> String {
        match (elements, self.model.notation) {
            ([], Notation::Tokens) => "()".to_owned(),
            ([], _) => "ε".to_owned(),
            _ => {
                let spelled: Vec<_> =
                    elements.iter().map(|element| self.element(element)).collect();
                spelled.join(self.spelling().separator())
            }
        }
    }

    fn element(&self, element: &Element) -> String {
        if self.model.notation == Notation::Tokens {
            return spell::element(self.grammar, element, Style::Source);
        }
        let inside = |item: &Element| match &item.kind {
            ElementKind::Group(list) => self.alternatives(list),
            _ => self.element(item),
        };
        match &element.kind {
            ElementKind::Symbol(Symbol::Rule(rule), _) => {
                self.name(&self.grammar.rules[*rule].name.text)
            }
            ElementKind::Symbol(Symbol::Terminal(terminal), _) => {
                match &self.grammar.terminals[*terminal].kind {
                    TerminalKind::Literal(literal) => self.literal(&literal.text, element.loc),
                    _ => self.grammar.terminals[*terminal].to_string(),
                }
            }
            ElementKind::Group(_) => format!("( {} )", inside(element)),
            ElementKind::Optional(item) => self.spelling().option(&inside(item)),
            ElementKind::Repeat(repeat) => self.spelling().repetition(&inside(&repeat.item)),
        }
    }

    fn name(&self, name: &str) -> String {
        let has_angles =
            self.text(self.model.name.loc).is_some_and(|(name, _)| name.starts_with('<'));
        if has_angles { format!("<{name}>") } else { spell_name(name) }
    }

    fn spelling(&self) -> Spelling {
        let dialect = match self.model.notation {
            Notation::Text(dialect) => dialect,
            Notation::Tokens => Dialect::Bnf,
        };
        Spelling::new(dialect, self.text(self.model.name.loc).map_or("", |(_, after)| after))
    }

    fn literal(&self, literal: &str, loc: Loc) -> String {
        let spelled = self.spelling().literal(literal, self.text(loc).map(|(written, _)| written));
        if self.needs_escapes() {
            spelled.replace('\\', r"\\").replace('"', "\\\"")
        } else {
            spelled
        }
    }

    /// Whether the rule stands in a string literal that is not raw.
    fn needs_escapes(&self) -> bool {
        let Place::Text { text, .. } = self.sources.places[self.model.name.loc] else {
            return false;
        };
        let text = &self.sources.texts[text];
        text.file.is_none()
            && !text.literal.source_text().is_some_and(|source| source.starts_with('r'))
    }

    /// The last rule may go without one, so another rule may have to tell.
    fn terminator(&self) -> &'static str {
        let others = self.grammar.rules.iter().filter(|rule| rule.name.loc != self.model.name.loc);
        let next = [self.model].into_iter().chain(others).find_map(|rule| {
            self.text(rule.alternatives.last()?.loc)?.1.trim_start().chars().next()
        });
        match next {
            Some(';') => ";",
            Some('.') if self.model.notation != Notation::Text(Dialect::Bnf) => " .",
            _ => "",
        }
    }

    /// What stands at a place in a text, and all that comes after it.
    fn text(&self, loc: Loc) -> Option<(&'a str, &'a str)> {
        let Place::Text { text, range } = &self.sources.places[loc] else { return None };
        let contents = &self.sources.texts[*text].contents;
        Some((&contents[range.clone()], &contents[range.end..]))
    }
}
