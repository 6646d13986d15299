//! `#[…]` and `#![…]`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::lint_levels::level_named;
use super::parser::{Parse, Parser};
use crate::syntax::text::{Dialect, plain_rule_name};
use crate::syntax::*;

/// More would make the table of a precedence rule, which grows with the square, a burden.
const MAX_LEVELS: usize = 64;

impl Parser<'_> {
    /// Takes `[name …]`, after the `#`.
    pub(super) fn attribute(&mut self, cursor: &mut Cursor) -> Parse<(Name, Cursor)> {
        let Some(mut inner) = cursor.eat_group(Delimiter::Bracket) else {
            return self.expected(cursor, "an attribute in `[…]`");
        };
        inner.open_fragment();
        Ok((self.name(&mut inner, "the name of an attribute")?, inner))
    }

    pub(super) fn arguments_of(&mut self, cursor: &mut Cursor, example: &str) -> Parse<Cursor> {
        match cursor.eat_group(Delimiter::Parenthesis) {
            Some(arguments) => Ok(arguments),
            None => {
                self.fail(cursor, format!("this attribute takes an argument, as in `{example}`"))
            }
        }
    }

    pub(super) fn grammar_attribute(&mut self, cursor: &mut Cursor) -> Parse<()> {
        let (name, mut rest) = self.attribute(cursor)?;
        if let Err(problem) = self.check_is_own_attribute(name.loc) {
            // It has no `;` to resume after.
            self.report.add(problem);
            return Ok(());
        }
        if let Some(level) = level_named(&name.text) {
            let for_rustc = self.lint_attribute(&name, level, &mut rest)?;
            self.file.options.lints.extend(for_rustc);
            return self.expect_end(&rest);
        }
        match name.text.as_str() {
            "doc" => {
                let doc = self.string_argument(&mut rest, "#![doc = \"…\"]")?;
                self.file.options.docs.push(doc);
            }
            "rewrite" => self.file.options.rewrite = Some(name.loc),
            "ebnf" if rest.is_done() => self.file.options.dialect = Some(Dialect::Ebnf),
            "ebnf" => {
                let choices = [("iso", Dialect::Iso), ("w3c", Dialect::W3c)];
                self.file.options.dialect = Some(self.choice(&mut rest, &name, choices)?);
            }
            "empty" => {
                let spelling = self.string_argument(&mut rest, "#![empty(\"#\")]")?;
                if spelling.is_empty() || spelling.contains(char::is_whitespace) {
                    return Err(Problem::error(name.loc, "a spelling of ε is one word or sign"));
                }
                self.text_options.empty.push(spelling);
            }
            "start" => {
                let start = self.start_rule(&mut rest)?;
                if self.text_options.start.replace(start).is_some() {
                    return Err(Problem::error(name.loc, "a grammar has only one `#![start]`"));
                }
            }
            "max_depth" => {
                let mut inner = self.arguments_of(&mut rest, "#![max_depth(100)]")?;
                self.file.options.max_depth = if inner.eat_word("none") {
                    MaxDepth::Unlimited
                } else {
                    MaxDepth::Levels(self.number(&mut inner, "a number of levels or `none`")?)
                };
                self.expect_end(&inner)?;
            }
            "max_chain" => {
                let mut inner = self.arguments_of(&mut rest, "#![max_chain(1000)]")?;
                self.file.options.max_chain = Some(self.number(&mut inner, "a number of links")?);
                self.expect_end(&inner)?;
            }
            "ast" => self.file.options.views = Some(name.loc),
            "reports" => {
                let mut inner = self.arguments_of(&mut rest, "#![reports(errors)]")?;
                self.file.options.reports = Some(self.binding(&mut inner)?);
                self.expect_end(&inner)?;
            }
            "backend" => {
                let choices =
                    [("recursive_descent", Backend::RecursiveDescent), ("table", Backend::Table)];
                self.file.options.backend = self.choice(&mut rest, &name, choices)?;
            }
            "recovery" => {
                let choices = [("panic", Recovery::Panic), ("repair", Recovery::Repair)];
                self.file.options.recovery = self.choice(&mut rest, &name, choices)?;
            }
            "crate_path" => {
                let mut inner = self.arguments_of(&mut rest, "#![crate_path(my_crate::ll1)]")?;
                inner.open_fragment();
                let path =
                    self.code(&mut inner, "a path", |c| !(c.is_name_at(0) || c.sees(":")))?;
                self.expect_end(&inner)?;
                self.file.options.crate_path = Some(path);
            }
            other => {
                let known = "`rewrite`, `start`, `ebnf`, `empty`, `max_depth`, `max_chain`, `reports`, `ast`, `backend`, `recovery` and `crate_path`";
                let message =
                    format!("a grammar has no attribute `{other}`\nhelp: it takes {known}");
                return Err(Problem::error(name.loc, message));
            }
        }
        self.expect_end(&rest)
    }

    /// `(Name)`, or `("a name")` for one that Rust cannot spell.
    fn start_rule(&mut self, cursor: &mut Cursor) -> Parse<Name> {
        let mut inner = self.arguments_of(cursor, "#![start(Program)]")?;
        let name = if inner.is_literal_at(0) {
            let loc = self.sources.at(inner.span());
            Name { text: plain_rule_name(&self.string(&mut inner, "the name of a rule")?), loc }
        } else {
            self.name(&mut inner, "the name of a rule")?
        };
        self.expect_end(&inner).map(|()| name)
    }

    pub(super) fn item_attributes(&mut self, cursor: &mut Cursor) -> Parse<Attributes> {
        let mut attributes = Attributes::default();
        while cursor.eat("#") {
            let (name, rest) = self.attribute(cursor)?;
            // The item goes on, since the stubs need its name and its type.
            if let Err(problem) = self.item_attribute(&name, rest, &mut attributes) {
                self.report.add(problem);
            }
        }
        Ok(attributes)
    }

    fn item_attribute(
        &mut self,
        name: &Name,
        mut rest: Cursor,
        attributes: &mut Attributes,
    ) -> Parse<()> {
        if let Some(level) = level_named(&name.text) {
            attributes.lints.extend(self.lint_attribute(name, level, &mut rest)?);
            return self.expect_end(&rest);
        }
        match name.text.as_str() {
            "doc" => attributes.docs.push(self.string_argument(&mut rest, "#[doc = \"…\"]")?),
            "label" => {
                attributes.label = Some(self.string_argument(&mut rest, "#[label(\"a name\")]")?)
            }
            "greedy" => attributes.greedy = Some(name.loc),
            "rewrite" => attributes.rewrite = Some(name.loc),
            "prefix" => attributes.prefix = Some(name.loc),
            "fallback" => {
                let mut inner = self.arguments_of(&mut rest, "#[fallback(Expr::Error)]")?;
                attributes.fallback = Some(self.code(&mut inner, "a value", |_| false)?);
            }
            "skip" => {
                let mut inner = self.arguments_of(&mut rest, "#[skip(none)]")?;
                if !inner.eat_word("none") {
                    let help = "a rule cannot have trivia of its own; write it among its parts";
                    return self.expected_with_help(&inner, "`none`", help);
                }
                self.expect_end(&inner)?;
                attributes.skip_none = Some(name.loc);
            }
            "precedence" => {
                let inner =
                    self.arguments_of(&mut rest, "#[precedence(left \"+\"; left \"*\")]")?;
                attributes.precedence =
                    Some(Precedence { loc: name.loc, levels: self.levels(inner)? });
            }
            other => {
                let help = if [
                    "start",
                    "ebnf",
                    "empty",
                    "max_depth",
                    "max_chain",
                    "reports",
                    "ast",
                    "backend",
                    "recovery",
                    "crate_path",
                ]
                .contains(&other)
                {
                    format!("it applies to the whole grammar, so write `#![{other}…]`")
                } else {
                    "it takes `greedy`, `rewrite`, `precedence`, `skip`, `fallback`, `prefix` and `label`".to_owned()
                };
                let message = format!("a rule has no attribute `{other}`\nhelp: {help}");
                return Err(Problem::error(name.loc, message));
            }
        }
        self.expect_end(&rest)
    }

    fn levels(&mut self, mut cursor: Cursor) -> Parse<Vec<Level>> {
        let fixities = [
            ("left", Fixity::Left),
            ("right", Fixity::Right),
            ("nonassoc", Fixity::NonAssoc),
            ("prefix", Fixity::Prefix),
            ("postfix", Fixity::Postfix),
        ];
        let mut levels = Vec::new();
        while levels.is_empty() || !cursor.is_done() {
            if levels.len() == MAX_LEVELS {
                return self.fail(
                    &cursor,
                    format!("a rule has at most {MAX_LEVELS} levels of precedence"),
                );
            }
            let Some((_, fixity)) = fixities.into_iter().find(|(word, _)| cursor.eat_word(word))
            else {
                return self
                    .expected(&cursor, "`left`, `right`, `nonassoc`, `prefix` or `postfix`");
            };
            let mut operators = vec![self.reference(&mut cursor, "an operator")?];
            while !cursor.is_done() && !cursor.eat(";") {
                operators.push(self.reference(&mut cursor, "an operator or `;`")?);
            }
            levels.push(Level { fixity, operators });
        }
        Ok(levels)
    }

    fn choice<T: Copy>(
        &mut self,
        cursor: &mut Cursor,
        name: &Name,
        choices: [(&str, T); 2],
    ) -> Parse<T> {
        let mut inner =
            self.arguments_of(cursor, &format!("#![{}({})]", name.text, choices[0].0))?;
        match choices.iter().find(|(word, _)| inner.eat_word(word)) {
            Some(&(_, choice)) => self.expect_end(&inner).map(|()| choice),
            None => self.expected(&inner, &format!("`{}` or `{}`", choices[0].0, choices[1].0)),
        }
    }

    /// `= "…"` or `("…")`.
    fn string_argument(&mut self, cursor: &mut Cursor, example: &str) -> Parse<String> {
        if cursor.eat("=") {
            return self.string(cursor, "a string");
        }
        let mut inner = self.arguments_of(cursor, example)?;
        let text = self.string(&mut inner, "a string")?;
        self.expect_end(&inner).map(|()| text)
    }

    pub(super) fn string(&mut self, cursor: &mut Cursor, what: &str) -> Parse<String> {
        match cursor.peek_literal() {
            Some(syn::Lit::Str(string)) if string.suffix().is_empty() => {
                cursor.skip(1);
                Ok(string.value())
            }
            _ => self.expected(cursor, what),
        }
    }

    pub(super) fn number(&mut self, cursor: &mut Cursor, what: &str) -> Parse<usize> {
        if let Some(syn::Lit::Int(number)) = cursor.peek_literal()
            && let Ok(number) = number.base10_parse()
        {
            cursor.skip(1);
            return Ok(number);
        }
        self.expected(cursor, what)
    }
}
