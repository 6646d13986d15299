//! Loads the string literals and included files, and adds their rules to the syntax tree.

use std::ops::Range;
use std::path::PathBuf;

use proc_macro2::Span;

use super::sources::{IncludedFile, Text};
use super::text::{self, Declared, Dialect, SymbolKind};
use super::*;

/// A `"…"` or `include "…"` item.
pub struct TextItem {
    pub text: TextId,
    pub attributes: Attributes,
    /// It applies to the item's first rule.
    pub visibility: Visibility,
    /// How many rules in the token notation come before it.
    pub position: usize,
}

/// Reads `path`, relative to the source file that names it.
pub fn include(path: &str, literal: Span) -> Result<Text, String> {
    // Editors' macro servers may not know the source file.
    let folder = match literal.local_file().as_deref().and_then(|file| file.parent()) {
        Some(folder) => folder.to_owned(),
        None => {
            PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src")
        }
    };
    let cannot_read = |cause: &dyn std::fmt::Display| format!("cannot read `{path}`: {cause}");
    let absolute = std::path::absolute(folder.join(path)).map_err(|error| cannot_read(&error))?;
    if !absolute.is_file() {
        return Err(cannot_read(
            &"there is no such file\nhelp: the path is relative to the source file that holds this macro",
        ));
    }
    let bytes = std::fs::read(&absolute).map_err(|error| cannot_read(&error))?;
    let contents = text::decode(&bytes).map_err(|cause| cannot_read(&cause))?;
    let file =
        IncludedFile { as_written: path.to_owned(), absolute: absolute.display().to_string() };
    Ok(Text::new(literal, contents, Some(file)))
}

pub fn add_rules(file: &mut File, items: &[TextItem], sources: &mut Sources, report: &mut Report) {
    if items.is_empty() {
        return;
    }
    let extern_names = file.extern_tokens.iter().filter_map(|token| match &token.terminal {
        Reference::Name(name, _) => Some(name.clone()),
        Reference::Literal(_) => None,
    });
    let pattern_names =
        file.patterns.iter().filter_map(|token| Some(token.name.as_ref()?.text.clone()));
    let declared = Declared {
        rules: file.rules.iter().map(|rule| rule.name.text.clone()).collect(),
        tokens: pattern_names.chain(extern_names).collect(),
    };
    let dialect = file.options.dialect.unwrap_or(Dialect::Bnf);
    let texts: Vec<&str> = items.iter().map(|item| &*sources.texts[item.text].contents).collect();
    let parsed = text::parse(&texts, dialect, &declared);

    let mut added = 0;
    for (item, parsed) in items.iter().zip(parsed) {
        let mut reader = Reader { text: item.text, sources };
        for problem in parsed.errors {
            report.error(reader.loc(problem.range), problem.message);
        }
        for problem in parsed.warnings {
            report.warning(reader.loc(problem.range), problem.message);
        }
        for (index, rule) in parsed.rules.into_iter().enumerate() {
            let (mut attributes, mut visibility) = (item.attributes.clone(), item.visibility);
            if index > 0 {
                let Attributes { greedy, rewrite, .. } = attributes;
                attributes = Attributes { greedy, rewrite, ..Attributes::default() };
                visibility = Visibility::Private;
            }
            let name = Name { text: rule.name, loc: reader.loc(rule.name_range) };
            let alternatives = reader.alternatives(rule.alternatives);
            let rule = Rule {
                visibility,
                attributes,
                alternatives,
                ..Rule::empty(name, Notation::Text(dialect))
            };
            file.rules.insert(item.position + added, rule);
            added += 1;
        }
    }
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
            SymbolKind::Optional(list) => ElementKind::Optional(Box::new(operand(list))),
            SymbolKind::Repeat(list) => ElementKind::Repeat(Box::new(Repeat {
                item: operand(list),
                min: 0,
                max: None,
                separator: None,
            })),
            SymbolKind::Group(list) => ElementKind::Group(self.alternatives(list)),
        };
        Element::plain(kind, loc)
    }
}
