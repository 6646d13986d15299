//! Finds what the user wrote for a production, and quotes it.

use crate::grammar::spell::{self, Style};
use crate::grammar::*;
use crate::syntax::{Loc, Sources};
use crate::table::Choice;

/// The most characters that a message quotes of an alternative.
const MAX_QUOTE: usize = 72;

/// A grammar with conflicts, as a message speaks of it.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
}

#[derive(Clone, PartialEq)]
pub struct Quote {
    pub loc: Loc,
    pub text: String,
}

impl Written<'_> {
    /// The whole alternative of a rule that holds the origin.
    pub fn production(&self, origin: Origin) -> Quote {
        let rule = &self.grammar.rules[origin.rule];
        let mut list = rule.alternatives.iter();
        let found = list.clone().find(|alternative| alternative.loc == origin.loc);
        match found.or_else(|| list.find(|top| self.part(top, origin.loc).is_some())) {
            Some(top) => {
                let body = spell::alternative(self.grammar, top, Style::Symbols);
                Quote { loc: top.loc, text: format!("{} -> {}", rule.name.text, shortened(body)) }
            }
            None => Quote { loc: origin.loc, text: rule.name.text.clone() },
        }
    }

    /// Just the alternative or element that the origin is.
    pub fn quote(&self, origin: Origin) -> Quote {
        let list = &self.grammar.rules[origin.rule].alternatives;
        if list.iter().all(|alternative| alternative.loc != origin.loc)
            && let Some(text) = list.iter().find_map(|top| self.part(top, origin.loc))
        {
            return Quote { loc: origin.loc, text: shortened(text) };
        }
        self.production(origin)
    }

    fn part(&self, top: &Alternative, loc: Loc) -> Option<String> {
        let mut inner: Vec<_> = top.guard.iter().flat_map(|guard| &guard.pattern).collect();
        let mut found = None;
        top.walk_with_guards(&mut |element| {
            if element.loc == loc {
                found.get_or_insert(element);
            }
            if let ElementKind::Group(list) = &element.kind {
                inner.extend(list);
                inner.extend(list.iter().flat_map(|it| &it.guard).flat_map(|guard| &guard.pattern));
            }
        });
        match inner.into_iter().find(|alternative| alternative.loc == loc) {
            Some(alternative) => {
                Some(spell::alternative(self.grammar, alternative, Style::Symbols))
            }
            None => Some(spell::element(self.grammar, found?, Style::Symbols)),
        }
    }

    pub fn origin(&self, choice: Choice) -> Origin {
        choice.of(self.bnf).origins[0]
    }

    pub fn role(&self, id: NtId) -> Role {
        self.bnf.nonterminals[id].role
    }

    pub fn rule_name(&self, id: NtId) -> &str {
        &self.grammar.rules[self.bnf.nonterminals[id].rule].name.text
    }

    /// A rule's name or a part's EBNF, in backquotes. What a rewrite made goes by its rule.
    pub fn name(&self, id: NtId) -> String {
        match self.role(id) {
            Role::Rule => format!("`{}`", self.rule_name(id)),
            Role::Rest => format!("the rest of `{}`", self.rule_name(id)),
            _ => format!("`{}`", shortened(self.bnf.nonterminals[id].name.clone())),
        }
    }

    pub fn terminal(&self, terminal: TerminalId) -> String {
        match &self.grammar.terminals[terminal] {
            Terminal { kind: TerminalKind::End, .. } => "the end of input".to_owned(),
            terminal => terminal.to_string(),
        }
    }

    /// `line 7`, with the file if the grammar has rules in another too. An editor may not tell.
    pub fn line(&self, loc: Loc) -> Option<String> {
        let Self { sources, grammar, .. } = self;
        let line = sources.known_line(loc)?;
        let mut rules = grammar.rules.iter().map(|rule| rule.name.loc);
        let text = sources.text_of(loc);
        let file = match text.and_then(|text| sources.texts[text].file.as_ref()) {
            Some(included) => {
                rules.any(|rule| sources.text_of(rule) != text).then(|| included.as_written.clone())
            }
            None => sources.rust_file_among(loc, rules),
        };
        Some(file.map_or(format!("line {line}"), |file| format!("line {line} of {file}")))
    }

    /// ` (line 7)`, or nothing.
    pub fn line_in_brackets(&self, loc: Loc) -> String {
        self.line(loc).map_or(String::new(), |line| format!(" ({line})"))
    }
}

pub fn shortened(text: String) -> String {
    match text.char_indices().nth(MAX_QUOTE) {
        Some((cut, _)) => format!("{} …", &text[..text[..cut].rfind(' ').unwrap_or(cut)]),
        None => text,
    }
}
