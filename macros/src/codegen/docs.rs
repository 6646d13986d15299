//! The Markdown on generated items.
//!
//! All that comes from the grammar stands in a `text` block or a code span, so no literal can turn
//! into a tag, a link or a doctest.

use super::Input;
use crate::base::Id;
use crate::grammar::spell::{self, Style};
use crate::grammar::{NtId, RuleId, Terminals};

/// A page stays small, however large the grammar is. Whoever asks for diagrams gets them all.
const MAX_RULES: usize = if cfg!(feature = "diagrams") { usize::MAX } else { 100 };
const MAX_LISTED: usize = 60;
const WIDTH: usize = 88;

/// The `//!` comments, then a section for each rule and one for the tokens.
pub fn grammar(input: &Input) -> String {
    let grammar = input.grammar;
    let mut text = comment(&grammar.options.docs, "The grammar, with its sets and its table.");
    text += "# Rules\n\n";
    for (id, rule) in grammar.rules.entries().take(MAX_RULES) {
        text += &format!("## {}\n\n", code_span(&rule.name.text));
        text += &comment(&rule.attributes.docs, "");
        text += &definition(input, id);
    }
    if let rest @ 1.. = grammar.rules.len().saturating_sub(MAX_RULES) {
        text += &format!("There are {rest} more rules. Print this item to see them all.\n\n");
    }
    let mut heading = "# Tokens\n\n";
    for pattern in grammar.patterns.iter().take(MAX_RULES) {
        let Some(terminal) = pattern.terminal.map(|id| &grammar.terminals[id]) else { continue };
        text += std::mem::take(&mut heading);
        text += &comment(&terminal.docs, "");
        text += &block(&format!("{terminal} = {}\n", pattern.regex));
    }
    text
}

/// The rule's doc comment, productions, FIRST and FOLLOW.
pub fn rule(input: &Input, id: RuleId) -> String {
    let rule = &input.grammar.rules[id];
    let summary = format!("The rule {}.", code_span(&rule.name.text));
    comment(&rule.attributes.docs, &summary) + &definition(input, id)
}

fn definition(input: &Input, id: RuleId) -> String {
    let Input { grammar, written_sets: sets, .. } = *input;
    let rule = &grammar.rules[id];
    let name = &rule.name.text;
    let (mut text, mut lead) = (String::new(), format!("{name} ->"));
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
    text += &set_line(input, "FIRST: ", &sets.first[nonterminal], empty);
    text += &set_line(input, "FOLLOW:", &sets.follow[nonterminal], None);
    let text = block(&text);
    #[cfg(feature = "diagrams")]
    let text = format!("{}\n\n{text}", super::diagrams::for_rustdoc(grammar, id));
    text
}

fn set_line(input: &Input, label: &str, set: &Terminals, last: Option<&str>) -> String {
    let mut words = Vec::new();
    for id in set.iter().take(MAX_LISTED) {
        let is_end = id == input.grammar.end();
        words.push(if is_end { "$".to_owned() } else { input.grammar.terminals[id].to_string() });
    }
    if let rest @ 1.. = set.len().saturating_sub(MAX_LISTED) {
        words.push(format!("… and {rest} more"));
    }
    words.extend(last.map(str::to_owned));
    let (mut text, mut column) = (label.to_owned(), label.len());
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
fn comment(docs: &[String], default: &str) -> String {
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
