//! Reads both notations into one syntax tree.

mod ast;
mod code;
mod lints;
mod report;
mod sources;
mod symbols;
pub mod text;
mod text_items;
mod tokens;
mod types;

pub use ast::*;
pub use code::{Code, Exits};
pub use lints::{Extent, Lint, LintLevel, LintScope, LintSetting};
pub use report::{Problem, Report, Severity};
pub use sources::{CodeId, Host, Loc, Name, Place, Sources, TextId};
pub use tokens::{BAR_IN_ACTION, EMPTY, define_parts, fetch_parts};
pub use types::{Elided, TypeArgument, fill_lifetimes};

/// Reads a macro's input. An item with an error is reported, and the rest is still read.
pub fn parse(input: proc_macro2::TokenStream, sources: &mut Sources, report: &mut Report) -> File {
    let (mut file, texts) = tokens::parse(input, sources, report);
    if sources.host == Host::Editor {
        file.symbol_names = SymbolNames::new(&file, texts.options.start.as_ref());
    }
    text_items::add_rules(&mut file, &texts, sources, report);
    File { has_errors: report.has_errors(), ..file }
}
