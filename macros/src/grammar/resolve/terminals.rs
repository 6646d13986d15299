//! Numbers the terminals, and checks their declarations.

use std::collections::HashMap;

use crate::base::IdVec;
use crate::grammar::{Grammar, Layout, Pattern, Terminal, TerminalId, TerminalKind, TokenOrigin};
use crate::syntax::{
    Attributes, CONTEXTUAL_BESIDE_EXTERN, Case, Code, DerivedDecl, File, IndentDecl, Lexing,
    Literal, Loc, Reference, Report, Sources,
};

/// A kind of token is 16 bits, and some are kept for trivia and errors.
const MAX_TERMINALS: usize = 10_000;

#[derive(Default)]
pub struct TerminalTable {
    pub list: IdVec<TerminalId, Terminal>,
    /// Whether a syntax error may have cost a declaration.
    pub may_be_incomplete: bool,
    ids: HashMap<TerminalKind, TerminalId>,
    declared: Vec<Terminal>,
    declarations: HashMap<TerminalKind, usize>,
}

impl TerminalTable {
    pub fn declare(file: &File, sources: &mut Sources, report: &mut Report) -> Self {
        let mut table = Self { may_be_incomplete: file.has_errors, ..Self::default() };
        for pattern in &file.patterns {
            if file.options.lexer.is_some() && pattern.lexing != Lexing::Layout {
                let help = "map your lexer's tokens instead, as in `token NAME = Tok::Name;`";
                report.error(
                    pattern.loc,
                    format!("a grammar with `extern` tokens has no patterns\nhelp: {help}"),
                );
            } else if pattern.name.is_none() && file.options.skip_none.is_some() {
                report.error(pattern.loc, "this pattern contradicts `skip none;`");
            }
            if let Some(name) = &pattern.name {
                let kind = TerminalKind::Token(name.text.clone());
                let terminal = table.add_declaration(kind, name.loc, &pattern.attributes, report);
                terminal.lexing = pattern.lexing;
                // `&str` has no `FromStr`, and is what a token gives anyway.
                terminal.ty = (pattern.ty.clone())
                    .map(|ty| ty.with_input_lifetime(sources))
                    .filter(|ty| ty.spelling() != "&'inputstr");
            }
        }
        for token in &file.extern_tokens {
            let mut mapping = token.mapping.clone();
            if file.options.lexer.is_none() && !file.has_errors {
                let help = if mapping.pattern.text.starts_with(char::is_alphabetic) {
                    "to use a lexer of your own, name its token type with `extern Tok;`"
                } else {
                    "put the regex in a string; a literal needs no declaration, so quote it in a rule"
                };
                report.error(
                    mapping.pattern.loc,
                    format!("expected a pattern such as `r\"[0-9]+\"`\nhelp: {help}"),
                );
            }
            if let Some(value) = &mut mapping.value {
                value.ty = value.ty.with_input_lifetime(sources);
            }
            let kind = match &token.terminal {
                Reference::Literal(literal) => TerminalKind::Literal(literal.clone()),
                Reference::Name(name, _) => TerminalKind::Token(name.clone()),
            };
            table.add_declaration(kind, token.loc, &token.attributes, report).mapping =
                Some(mapping);
        }
        for token in &file.derived_tokens {
            // It has the value of its base.
            let base = table.declarations.get(&TerminalKind::Token(token.base.text.clone()));
            let base = base.map(|&index| table.declared[index].clone());
            let kind = TerminalKind::Token(token.name.text.clone());
            let terminal = table.add_declaration(kind, token.name.loc, &token.attributes, report);
            if let Some(base) = base {
                terminal.ty = base.ty;
                terminal.mapping = base.mapping;
            }
        }
        table
    }

    fn add_declaration(
        &mut self,
        kind: TerminalKind,
        loc: Loc,
        attributes: &Attributes,
        report: &mut Report,
    ) -> &mut Terminal {
        let (label, docs) = (attributes.label.clone(), attributes.docs.clone());
        let terminal = Terminal { label, docs, ..Terminal::new(kind, Some(loc)) };
        let index = *self.declarations.entry(key(&terminal.kind)).or_insert(self.declared.len());
        if index < self.declared.len() {
            let message = format!(
                "the token `{terminal}` is declared twice\nhelp: join the two patterns with `|`"
            );
            report.error(loc, message);
        } else {
            self.declared.push(terminal);
        }
        &mut self.declared[index]
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.declarations.contains_key(&TerminalKind::Token(name.to_owned()))
    }

    pub fn declared_names(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().filter_map(|terminal| match &terminal.kind {
            TerminalKind::Token(name) => Some(name.as_str()),
            _ => None,
        })
    }

    pub fn value_type(&self, terminal: TerminalId) -> Option<&Code> {
        self.list[terminal].value_type()
    }

    pub fn intern(&mut self, kind: TerminalKind, loc: Loc) -> TerminalId {
        *self.ids.entry(key(&kind)).or_insert_with_key(|key| {
            let declaration = self.declarations.get(key).map(|&index| self.declared[index].clone());
            self.list.push(declaration.unwrap_or_else(|| Terminal::new(kind, Some(loc))))
        })
    }

    /// The literal as the rules have it, with or without `i`. A twin would take its text from it.
    fn as_in_rules(&mut self, literal: Literal, loc: Loc) -> TerminalId {
        let other = if literal.case == Case::Exact { Case::Ignore } else { Case::Exact };
        let twin = TerminalKind::Literal(Literal { case: other, ..literal.clone() });
        let kind = TerminalKind::Literal(literal);
        let known = [&kind, &twin].into_iter().find_map(|kind| self.ids.get(&key(kind)).copied());
        known.unwrap_or_else(|| self.intern(kind, loc))
    }

    fn layout(&mut self, declaration: IndentDecl, report: &mut Report) -> Layout {
        let mut brackets: Vec<[TerminalId; 2]> = Vec::new();
        for pair in declaration.brackets {
            let loc = pair[1].1;
            let [open, close] =
                pair.map(|(literal, loc)| self.intern(TerminalKind::Literal(literal), loc));
            brackets.push([open, close]);
            if brackets.iter().any(|pair| pair[0] == close || pair[1] == open) {
                let message = "a bracket cannot both open and close\n\
                    help: list them in pairs, as in `outside \"(\" \")\" \"[\" \"]\"`";
                report.error(loc, message);
            }
        }
        let [newline, indent, dedent] =
            [declaration.newline, declaration.indent, declaration.dedent]
                .map(|name| self.intern(TerminalKind::Token(name.text), name.loc));
        Layout { newline, indent, dedent, brackets }
    }

    fn derive(&mut self, file: &File, token: &DerivedDecl, report: &mut Report) {
        let DerivedDecl { name, base, condition, .. } = token;
        if !self.is_declared(&base.text) {
            if !self.may_be_incomplete {
                let message =
                    format!("there is no token `{}` for `{}` to come from", base.text, name.text);
                report.error(base.loc, message);
            }
            return;
        }
        let base_id = self.intern(TerminalKind::Token(base.text.clone()), base.loc);
        let is_derived = file.derived_tokens.iter().any(|other| other.name.text == base.text);
        if is_derived || self.list[base_id].lexing != Lexing::Ordinary {
            let help =
                "name an ordinary token: one that is not contextual, and comes from no other";
            report.error(base.loc, format!("no token can come from `{}`\nhelp: {help}", base.text));
            return;
        }
        let id = self.intern(TerminalKind::Token(name.text.clone()), name.loc);
        self.list[id].origin = Some(TokenOrigin { base: base_id, condition: condition.clone() });
    }

    /// Adds what no rule uses, then the end of input.
    pub fn finish(mut self, file: File, grammar: &mut Grammar, report: &mut Report) {
        for Terminal { kind, loc, .. } in self.declared.clone() {
            loc.map(|loc| self.intern(kind, loc));
        }
        if file.options.lexer.is_some() {
            check_beside_extern(&file, grammar, report);
        }
        for token in &file.derived_tokens {
            self.derive(&file, token, report);
        }
        for (literal, loc) in file.contextual_literals {
            let terminal = self.as_in_rules(literal, loc);
            self.list[terminal].lexing = Lexing::Contextual;
        }
        grammar.layout = file.indent.map(|declaration| self.layout(declaration, report));
        grammar.fragments = file.fragments;
        for soft in file.softs {
            if !self.is_declared(&soft.token.text) {
                if !self.may_be_incomplete {
                    let message = format!(
                        "there is no token `{}` for these keywords to count as",
                        soft.token.text
                    );
                    report.error(soft.token.loc, message);
                }
                continue;
            }
            let token = self.intern(TerminalKind::Token(soft.token.text), soft.token.loc);
            for (literal, loc) in soft.keywords {
                let keyword = self.as_in_rules(literal, loc);
                if self.list[keyword].soft_as.replace(token).is_some_and(|earlier| earlier != token)
                {
                    report.error(
                        loc,
                        format!("{} already counts as another token", self.list[keyword]),
                    );
                }
            }
        }
        for pattern in file.patterns {
            if pattern.lexing == Lexing::Layout {
                continue;
            }
            let terminal =
                pattern.name.map(|name| self.intern(TerminalKind::Token(name.text), name.loc));
            grammar.patterns.push(Pattern {
                terminal,
                regex: pattern.regex,
                loc: pattern.loc,
                scanner: pattern.scanner,
            });
        }
        if file.options.lexer.is_some() && !self.may_be_incomplete {
            for terminal in self.list.iter().filter(|terminal| terminal.mapping.is_none()) {
                if let (TerminalKind::Literal(_), Some(loc)) = (&terminal.kind, terminal.loc) {
                    let help = format!(
                        "add `token {terminal} = …;` with the pattern of your lexer's token"
                    );
                    report.error(
                        loc,
                        format!("no `extern` token stands for {terminal}\nhelp: {help}"),
                    );
                }
            }
        }
        if let Some(loc) = self.list.get(MAX_TERMINALS).and_then(|terminal| terminal.loc) {
            report.error(loc, format!("a grammar has at most {MAX_TERMINALS} terminals"));
        }
        self.list.push(Terminal::new(TerminalKind::End, None));
        grammar.terminals = self.list;
        grammar.options = file.options;
    }
}

/// Reports what only our own lexer can do.
fn check_beside_extern(file: &File, grammar: &Grammar, report: &mut Report) {
    if let Some(&(_, loc)) = file.contextual_literals.first() {
        report.error(loc, CONTEXTUAL_BESIDE_EXTERN);
    }
    if let Some(fragment) = file.fragments.first() {
        let message = "a grammar with `extern` tokens has no patterns, and so no fragments";
        report.error(fragment.name.loc, message);
    }
    if let Some(indent) = &file.indent {
        let message = "`indent` cannot follow the layout of `extern` tokens\n\
            help: let your lexer make the three tokens, and map them as in `token INDENT = Tok::Indent;`";
        report.error(indent.loc, message);
    }
    if let Some(loc) = grammar.rules.iter().find_map(|rule| rule.attributes.skip_none) {
        let message = "`#[skip(none)]` cannot apply to `extern` tokens: your lexer skips the trivia\n\
            help: compare the spans of the parts in an action";
        report.error(loc, message);
    }
}

/// Literals that match the same texts are one terminal, whatever their spelling.
fn key(kind: &TerminalKind) -> TerminalKind {
    let TerminalKind::Literal(Literal { text, case: Case::Ignore }) = kind else {
        return kind.clone();
    };
    let case = if text.to_lowercase() == text.to_uppercase() { Case::Exact } else { Case::Ignore };
    TerminalKind::Literal(Literal { text: text.to_lowercase(), case })
}
