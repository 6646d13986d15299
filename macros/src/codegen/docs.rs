//! The Markdown on generated items.
//!
//! All that comes from the grammar stands in a `text` block or a code span, so no literal can turn
//! into a tag, a link or a doctest.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::Input;
use crate::base::Id;
use crate::grammar::spell::{self, Style};
use crate::grammar::{Grammar, NtId, RuleId, Sets, TerminalId, Terminals};

/// A page stays small, however large the grammar is. Whoever asks for diagrams gets them all.
const MAX_RULES: usize = if cfg!(feature = "diagrams") { usize::MAX } else { 100 };
const MAX_LISTED: usize = 60;
const WIDTH: usize = 88;

/// The `//!` comments, then a section for each rule and one for the tokens.
///
/// Each of the user's comments stands here once, and so this is where their doctests run.
pub fn grammar(input: &Input) -> String {
    let grammar = input.grammar;
    let mut text = comment(&grammar.options.docs, "The grammar, with its sets and its table.");
    text += "# Rules\n\n";
    // The copies of a generic rule have one place, and one comment.
    let mut commented = HashSet::new();
    for (id, rule) in grammar.rules.entries() {
        let is_listed = id.index() < MAX_RULES;
        let has_comment = !rule.attributes.docs.is_empty() && commented.insert(rule.name.loc);
        if is_listed || has_comment {
            text += &format!("## {}\n\n", code_span(&rule.name.text));
        }
        if has_comment {
            text += &comment(&rule.attributes.docs, "");
        }
        if is_listed {
            text += &definition(input, id);
        }
    }
    if let rest @ 1.. = grammar.rules.len().saturating_sub(MAX_RULES) {
        text += &format!("There are {rest} more rules. Print this item to see them all.\n\n");
    }
    let mut heading = "# Tokens\n\n";
    for id in grammar.patterns.iter().take(MAX_RULES).filter_map(|pattern| pattern.terminal) {
        text += std::mem::take(&mut heading);
        text += &token(grammar, id);
    }
    text
}

/// The rule's doc comment, productions, FIRST and FOLLOW. It belongs in [`repeated`].
pub fn rule(input: &Input, id: RuleId) -> String {
    let rule = &input.grammar.rules[id];
    let summary = format!("The rule {}.", code_span(&rule.name.text));
    comment(&rule.attributes.docs, &summary) + &definition(input, id)
}

/// The attribute for Markdown that repeats a comment of the user's, whose doctests are to run once.
pub fn repeated(markdown: &str) -> TokenStream {
    quote!(#[cfg_attr(not(doctest), doc = #markdown)])
}

/// The token's doc comment and its pattern.
pub fn token(grammar: &Grammar, id: TerminalId) -> String {
    let terminal = &grammar.terminals[id];
    let mut text = comment(&terminal.docs, "");
    if let Some(pattern) = grammar.patterns.iter().find(|pattern| pattern.terminal == Some(id)) {
        text += &block(&format!("{terminal} = {}\n", pattern.regex));
    }
    text
}

fn definition(input: &Input, id: RuleId) -> String {
    let text = productions_and_sets(input.grammar, input.written_sets, id);
    #[cfg(feature = "diagrams")]
    let text = format!("{}\n\n{text}", super::diagrams::for_rustdoc(input.grammar, id));
    text
}

/// `sets` are those of the grammar as it was written.
pub fn productions_and_sets(grammar: &Grammar, sets: &Sets, id: RuleId) -> String {
    let rule = &grammar.rules[id];
    let name = &rule.name.text;
    let mut text = String::new();
    let mut lead = format!("{name} ->");
    for alternative in rule.alternatives.iter().take(MAX_LISTED) {
        text += &format!("{lead} {}\n", spell::alternative(grammar, alternative, Style::Symbols));
        lead = format!("{}  |", " ".repeat(name.chars().count()));
    }
    if let rest @ 1.. = rule.alternatives.len().saturating_sub(MAX_LISTED) {
        text += &format!("{lead} … and {rest} more\n");
    }
    let nonterminal = NtId::new(id.index());
    let empty = sets.nullable.contains(nonterminal).then_some("ε");
    text += "\n";
    text += &set_line(grammar, "FIRST: ", &sets.first[nonterminal], empty);
    text += &set_line(grammar, "FOLLOW:", &sets.follow[nonterminal], None);
    block(&text)
}

fn set_line(grammar: &Grammar, label: &str, set: &Terminals, last: Option<&str>) -> String {
    let mut words = Vec::new();
    for id in set.iter().take(MAX_LISTED) {
        let is_end = id == grammar.end();
        words.push(if is_end { "$".to_owned() } else { grammar.terminals[id].to_string() });
    }
    if let rest @ 1.. = set.len().saturating_sub(MAX_LISTED) {
        words.push(format!("… and {rest} more"));
    }
    words.extend(last.map(str::to_owned));
    let mut text = label.to_owned();
    let mut column = label.len();
    for word in words {
        if column + word.len() > WIDTH && column > label.len() {
            text += &format!("\n{}", " ".repeat(label.len()));
            column = label.len();
        }
        text += &format!(" {word}");
        column += word.len() + 1;
    }
    text + "\n"
}

/// The user's lines without their common indent, which rustdoc cannot find among ours.
pub fn comment(docs: &[String], default: &str) -> String {
    let joined = docs.join("\n");
    let indent = |line: &str| line.find(|c| c != ' ' && c != '\t');
    let Some(common) = joined.lines().filter_map(indent).min() else {
        return if default.is_empty() { String::new() } else { format!("{default}\n\n") };
    };
    let mut text = String::new();
    for line in joined.lines() {
        text += line.get(common..).unwrap_or("");
        text += "\n";
    }
    text + "\n"
}

fn block(lines: &str) -> String {
    let fence = fence(lines, 3);
    format!("{fence}text\n{lines}{fence}\n\n")
}

pub(super) fn code_span(text: &str) -> String {
    let fence = fence(text, 1);
    let space = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{space}{text}{space}{fence}")
}

/// More backquotes than the text has in a row.
fn fence(text: &str, least: usize) -> String {
    let mut fence = "`".repeat(least);
    while text.contains(&fence) {
        fence.push('`');
    }
    fence
}
