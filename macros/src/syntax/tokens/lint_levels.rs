//! `#[allow(…)]` and its kin, which may name our lints and rustc's side by side.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::cursor::Cursor;
use super::parser::{Parse, Parser};
use crate::syntax::{Code, Lint, LintLevel, LintScope, LintSetting, Name};

/// The level that the attribute of this name sets.
pub fn level_named(attribute: &str) -> Option<LintLevel> {
    match attribute {
        "allow" => Some(LintLevel::Allow),
        "expect" => Some(LintLevel::Expect),
        "warn" => Some(LintLevel::Warn),
        "deny" | "forbid" => Some(LintLevel::Deny),
        _ => None,
    }
}

impl Parser<'_> {
    /// Records the settings of our lints, and gives what is left of the attribute for rustc.
    ///
    /// The settings hold for the whole grammar, until the end of an item narrows them to that.
    pub(super) fn lint_attribute(
        &mut self,
        attribute: &Name,
        level: LintLevel,
        rest: &mut Cursor,
    ) -> Parse<Option<Code>> {
        let parentheses = rest.span();
        let mut list = self.arguments_of(rest, &format!("#[{}(unused_rule)]", attribute.text))?;
        let mut for_rustc = TokenStream::new();
        let mut names_rust_lint = false;
        while !list.is_done() {
            list.open_fragment();
            let start = list.position();
            let is_reason = list.sees_word("reason") && list.sees_at(1, "=");
            let is_ours = if is_reason {
                list.skip(2);
                self.string(&mut list, "a string")?;
                false
            } else {
                self.lint_name(&mut list, level)?
            };
            if !list.is_done() {
                self.expect(&mut list, ",")?;
            }
            if !is_ours {
                names_rust_lint |= !is_reason;
                for_rustc.extend(list.since(start).iter().cloned());
            }
        }
        if !names_rust_lint {
            return Ok(None);
        }
        // Each action gets a copy, and rustc would expect the lint in every one of them.
        let name = if level == LintLevel::Expect { "allow" } else { &attribute.text };
        let name = Ident::new(name, self.sources.spans(attribute.loc).0);
        let mut arguments = Group::new(Delimiter::Parenthesis, for_rustc);
        arguments.set_span(parentheses);
        let code = Code::new(&[TokenTree::Ident(name), TokenTree::Group(arguments)], self.sources);
        self.report.rust_lints.push(code.id);
        Ok(Some(code))
    }

    /// Takes `name` or `tool::name`, and tells whether it is ours alone.
    fn lint_name(&mut self, list: &mut Cursor, level: LintLevel) -> Parse<bool> {
        let name = self.name(list, "the name of a lint")?;
        if list.eat("::") {
            self.name(list, "the name of a lint")?;
            return Ok(false);
        }
        let mut set = |lint, level| {
            let setting = LintSetting { lint, level, scope: LintScope::Grammar, loc: name.loc };
            self.report.settings.push(setting);
        };
        if let Some(lint) = Lint::named(&name.text) {
            set(lint, level);
            return Ok(true);
        }
        // A group may be expected for the sake of any of its members.
        let level = if level == LintLevel::Expect { LintLevel::Allow } else { level };
        for lint in Lint::in_rust_group(&name.text) {
            set(lint, level);
        }
        Ok(false)
    }
}
