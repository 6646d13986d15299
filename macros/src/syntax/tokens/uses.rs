//! `use path::to::part;`, which adds the items of a `rules!`.

use std::mem::take;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::Cursor;
use super::mistakes;
use super::parser::{Parse, Parser};
use super::sharing::{Part, Request};
use crate::syntax::{Extent, Lint, LintLevel, LintScope, LintSetting, Loc, Problem};

/// Whether `use` is next, and is not the name of a rule.
pub fn sees_use(cursor: &Cursor) -> bool {
    cursor.sees_word("use")
        && (cursor.is_name_at(1)
            || (cursor.sees_at(1, "::") && !cursor.sees_at(1, "::="))
            || cursor.is_group_at(1, Delimiter::Brace)
            || cursor.is_group_at(1, Delimiter::None))
}

impl Parser<'_> {
    pub(super) fn use_item(&mut self, cursor: &mut Cursor) -> Parse<()> {
        let start = cursor.position();
        cursor.skip(1);
        cursor.open_fragment();
        if ["std", "core", "alloc"].iter().any(|root| cursor.sees_word(root)) {
            cursor.seek(start);
            return self.expected_with_help(cursor, "a rule or a declaration", mistakes::RUST_ITEM);
        }
        self.use_tree(cursor, Vec::new())?;
        if cursor.is_done() || cursor.sees(";") {
            return Ok(());
        }
        self.expected_with_help(cursor, "`;`", USE_FORM)
    }

    /// `a::b`, or `a::{b, c}`.
    fn use_tree(&mut self, cursor: &mut Cursor, mut path: Vec<TokenTree>) -> Parse<()> {
        let start = cursor.position();
        cursor.eat("::");
        while cursor.is_name_at(0) && cursor.sees_at(1, "::") {
            cursor.skip(3);
        }
        path.extend_from_slice(cursor.since(start));
        if let Some(mut list) = cursor.eat_group(Delimiter::Brace) {
            self.nest(cursor)?;
            while !list.is_done() {
                self.use_tree(&mut list, path.clone())?;
                if !list.is_done() {
                    self.expect(&mut list, ",")?;
                }
            }
            self.nesting -= 1;
            return Ok(());
        }
        if !cursor.is_name_at(0) {
            return self.expected_with_help(cursor, "the name of some rules", USE_FORM);
        }
        path.extend(cursor.peek(0).cloned());
        cursor.skip(1);
        let loc = self.since(cursor, start);
        self.import(path, loc);
        Ok(())
    }

    /// Reads the part's items if they are here, and otherwise asks for them.
    fn import(&mut self, path: Vec<TokenTree>, loc: Loc) {
        let mut key: String = path.iter().map(ToString::to_string).collect();
        if let Some(importer) = &self.imports.current {
            key = key.replace("$crate", importer.crate_name());
        }
        let Some(part) = self.imports.parts.iter().find(|part| part.key == key).cloned() else {
            if self.imports.requests.iter().all(|request| request.key != key) {
                self.imports.requests.push(Request { key, path: TokenStream::from_iter(path) });
            }
            return;
        };
        if self.imports.read.insert(part.id.clone()) {
            self.read_part(part, loc);
        }
    }

    fn read_part(&mut self, part: Part, loc: Loc) {
        let own_rules = take(&mut self.file.rules);
        let own_texts = take(&mut self.texts);
        let start = Extent::start(self.sources);
        let mut cursor = Cursor::new(part.items.clone(), self.sources.spans(loc).0);
        let importer = self.imports.current.replace(part);
        let nesting = self.nesting;
        while !cursor.is_done() {
            self.next_item(&mut cursor);
        }
        self.nesting = nesting;
        self.imports.current = importer;

        let rules = std::mem::replace(&mut self.file.rules, own_rules);
        for mut text in std::mem::replace(&mut self.texts, own_texts) {
            text.position += self.imports.rules.len();
            self.imports.texts.push(text);
        }
        self.imports.rules.extend(rules);
        // A grammar may need only some of what is shared.
        for lint in [Lint::UnusedRule, Lint::UnusedToken] {
            let scope = LintScope::Imported(start.until_now(self.sources));
            self.report.settings.push(LintSetting { lint, level: LintLevel::Allow, scope, loc });
        }
    }

    /// Puts the imported rules after the grammar's own.
    pub(super) fn add_imported_rules(&mut self) {
        for mut text in take(&mut self.imports.texts) {
            text.position += self.file.rules.len();
            self.texts.push(text);
        }
        self.file.rules.append(&mut self.imports.rules);
    }

    /// Shared items cannot set the options of each grammar that uses them.
    pub(super) fn check_is_own_attribute(&self, loc: Loc) -> Parse<()> {
        if self.imports.current.is_none() {
            return Ok(());
        }
        let message = "`#![…]` cannot stand in `rules!`\n\
            help: put it in the grammar, or write `#[…]` on each rule";
        Err(Problem::error(loc, message))
    }
}

const USE_FORM: &str = "`use` names an `ll1::rules!`, as in `use crate::common::numbers;`\n\
    help: put Rust's own imports outside the macro, where actions still see them";
