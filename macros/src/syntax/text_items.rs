//! Loads the string literals and included files, and adds their rules to the syntax tree.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use proc_macro2::Span;

use super::sources::{IncludedFile, Text};
use super::text::{self, Count, Settings, SymbolKind};
use super::*;
use crate::base::join_words;

/// The most rules that one warning names.
const MAX_LISTED: usize = 5;

/// A `"…"` or `include "…"` item.
pub struct TextItem {
    pub text: TextId,
    pub attributes: Attributes,
    /// It applies to the item's first rule.
    pub visibility: Visibility,
    /// How many rules in the token notation come before it.
    pub position: usize,
}

/// The attributes that only this stage needs.
#[derive(Default)]
pub struct TextOptions {
    /// From `#![empty]`.
    pub empty: Vec<String>,
    /// From `#![start]`.
    pub start: Option<Name>,
}

pub struct Texts {
    pub items: Vec<TextItem>,
    pub options: TextOptions,
}

/// Reads `path`, relative to the source file that names it.
pub fn include(path: &str, literal: Span) -> Result<Text, String> {
    let cannot_read = |cause: &dyn std::fmt::Display| format!("cannot read `{path}`: {cause}");
    let found = match literal.local_file() {
        Some(source) if source.is_file() => source.parent().map(|folder| folder.join(path)),
        // An editor's macro server may not know the source file.
        _ => {
            let package = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
            text::locate(path, Path::new(&package)).map_err(|cause| cannot_read(&cause))?
        }
    };
    let Some(found) = found.filter(|file| file.is_file()) else {
        return Err(cannot_read(
            &"there is no such file\nhelp: the path is relative to the source file that holds this macro",
        ));
    };
    let absolute = std::path::absolute(found).map_err(|error| cannot_read(&error))?;
    let bytes = std::fs::read(&absolute).map_err(|error| cannot_read(&error))?;
    let contents = text::decode(&bytes).map_err(|cause| cannot_read(&cause))?;
    if let Some(line) = text::first_token_notation_line(&contents, path.ends_with(".rs")) {
        return Err(format!(
            "`include` reads the text notation, but line {line} of `{path}` is in the token notation\n\
             help: put its items in `ll1::rules! {{ pub(crate) name {{ … }} }}` in a Rust module, \
             and write `use path::to::name;` here"
        ));
    }
    let file =
        IncludedFile { as_written: path.to_owned(), absolute: absolute.display().to_string() };
    Ok(Text::new(literal, contents, Some(file)))
}

pub fn add_rules(file: &mut File, texts: &Texts, sources: &mut Sources, report: &mut Report) {
    let Texts { items, options } = texts;
    let contents: Vec<&str> =
        items.iter().map(|item| &*sources.texts[item.text].contents).collect();
    let parsed =
        if items.is_empty() { Vec::new() } else { text::parse(&contents, &settings(file, texts)) };

    let mut added = 0;
    let mut unreached = Vec::new();
    for (item, parsed) in items.iter().zip(parsed) {
        let mut reader = Reader { text: item.text, sources };
        for problem in parsed.problems.errors {
            report.error(reader.loc(problem.range), problem.message);
        }
        for problem in parsed.problems.warnings {
            report.lint(Lint::DoubtfulText, reader.loc(problem.range), problem.message);
        }
        for rule in parsed.unreached {
            unreached.push(Name { text: rule.name, loc: reader.loc(rule.name_range) });
        }
        for rule in parsed.rules {
            let name = Name { text: rule.name, loc: reader.loc(rule.name_range) };
            let mut added_rule = Rule::empty(name, Notation::Text(parsed.dialect));
            added_rule.alternatives = reader.alternatives(rule.alternatives);
            if rule.is_first {
                added_rule.attributes = item.attributes.clone();
                added_rule.visibility = item.visibility;
            } else {
                added_rule.attributes.greedy = item.attributes.greedy;
                added_rule.attributes.rewrite = item.attributes.rewrite;
            }
            file.rules.insert(item.position + added, added_rule);
            added += 1;
        }
    }
    if let Some(start) = &options.start {
        put_start_first(file, start, report);
        warn_of_unreached(start, &unreached, report);
    }
}

/// What the texts need to know of the rest of the grammar.
fn settings(file: &File, texts: &Texts) -> Settings {
    let Texts { items, options } = texts;
    let mut settings = Settings {
        dialect: file.options.dialect.unwrap_or_default(),
        empty: options.empty.clone(),
        start: options.start.as_ref().map(|name| name.text.clone()),
        ..Settings::default()
    };
    for token in &file.patterns {
        settings.tokens.extend(token.name.as_ref().map(|name| name.text.clone()));
    }
    for token in &file.extern_tokens {
        add_names(&token.terminal, &mut settings.tokens);
    }
    for rule in &file.rules {
        settings.rules.push(rule.name.text.clone());
        for alternative in &rule.alternatives {
            alternative.walk_with_guards(&mut |element| {
                if let ElementKind::Symbol(reference, _) = &element.kind {
                    add_names(reference, &mut settings.mentions);
                }
            });
        }
    }
    for (index, item) in items.iter().enumerate() {
        if item.visibility == Visibility::Public {
            settings.public_texts.push(index);
        }
    }
    settings
}

fn add_names(reference: &Reference, names: &mut Vec<String>) {
    if let Reference::Name(name, arguments) = reference {
        names.push(name.clone());
        for (argument, _) in arguments {
            add_names(argument, names);
        }
    }
}

/// Applies `#![start]`. To the later stages, the start rule is the first one.
fn put_start_first(file: &mut File, start: &Name, report: &mut Report) {
    let Name { text: start, loc } = start;
    match file.rules.iter().find(|rule| rule.name.text == *start) {
        // A rule with a syntax error may be missing.
        None if report.has_errors() => {}
        None => {
            let help =
                "for a name with a prime, a hyphen or a space, use a string: `#![start(\"E'\")]`";
            report.error(*loc, format!("there is no rule `{start}` to start with\nhelp: {help}"));
        }
        Some(rule) if !rule.generics.is_empty() => {
            report
                .error(*loc, "a generic rule cannot be the start rule\nhelp: call it from another");
        }
        // The sort is stable, so the other rules keep their order.
        Some(_) => file.rules.sort_by_key(|rule| rule.name.text != *start),
    }
}

fn warn_of_unreached(start: &Name, unreached: &[Name], report: &mut Report) {
    let start = &start.text;
    let Some(first) = unreached.first() else { return };
    let mut seen = HashSet::new();
    let distinct = unreached.iter().filter(|name| seen.insert(&name.text));
    let mut names: Vec<_> = distinct.map(|name| format!("`{}`", name.text)).collect();
    let verdict = if names.len() == 1 { "it is" } else { "they are" };
    if names.len() > MAX_LISTED {
        let more = names.split_off(MAX_LISTED - 1).len();
        names.push(format!("{more} more rules"));
    }
    let message = format!(
        "the start rule `{start}` does not reach {}, so {verdict} left out",
        join_words(&names, "or")
    );
    report.lint(Lint::UnusedRule, first.loc, message);
}

struct Reader<'a> {
    text: TextId,
    sources: &'a mut Sources,
}

impl Reader<'_> {
    fn loc(&mut self, range: Range<usize>) -> Loc {
        self.sources.places.push(Place::Text { text: self.text, range })
    }

    fn alternatives(&mut self, list: Vec<text::Alternative>) -> Vec<Alternative<Reference>> {
        let convert = |alternative: text::Alternative| {
            let loc = self.loc(alternative.range);
            let elements = alternative.symbols.into_iter().map(|symbol| self.element(symbol));
            Alternative::plain(elements.collect(), loc)
        };
        list.into_iter().map(convert).collect()
    }

    fn element(&mut self, symbol: text::Symbol) -> Element<Reference> {
        let loc = self.loc(symbol.range);
        let mut operand = |list| {
            let mut list = self.alternatives(list);
            match list.as_mut_slice() {
                [only] if only.elements.len() == 1 => only.elements.remove(0),
                _ => Element::plain(ElementKind::Group(list), loc),
            }
        };
        let kind = match symbol.kind {
            SymbolKind::Name(name) => {
                ElementKind::Symbol(Reference::Name(name, Vec::new()), Vec::new())
            }
            SymbolKind::Literal(text) => ElementKind::Symbol(
                Reference::Literal(Literal { text, case: Case::Exact }),
                Vec::new(),
            ),
            SymbolKind::Repeat(list, Count::OPTIONAL) => {
                ElementKind::Optional(Box::new(operand(list)))
            }
            SymbolKind::Repeat(list, Count { min, max }) => ElementKind::Repeat(Box::new(Repeat {
                item: operand(list),
                min,
                max,
                separator: None,
            })),
            SymbolKind::Group(list) => ElementKind::Group(self.alternatives(list)),
        };
        Element::plain(kind, loc)
    }
}
