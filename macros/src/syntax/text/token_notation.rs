//! Notices an included file that is written in the token notation, which `include` does not read.

use super::chars::{is_letter, is_line_end, name_len};

/// The number of the first line that only the token notation could have.
pub fn first_token_notation_line(text: &str, is_rust_file: bool) -> Option<usize> {
    let text = text.replace("\r\n", "\n");
    let is_evidence = |line: &str| {
        let line = line.trim();
        !line.starts_with("//")
            && (is_item(line) || has_action(line) || (is_rust_file && is_rule(line)))
    };
    text.split(is_line_end).position(is_evidence).map(|index| index + 1)
}

fn is_item(line: &str) -> bool {
    let words: Vec<_> = line.split_whitespace().take(4).collect();
    let is_pattern = |word: &str| word.starts_with("r\"") || word.starts_with("r#");
    let is_declaration = match words[..] {
        ["token", _, "=", pattern] => is_pattern(pattern) || pattern.starts_with('"'),
        ["skip", pattern, ..] => is_pattern(pattern),
        ["pub", name, ..] => name.starts_with(is_letter) && line.contains("->"),
        _ => false,
    };
    let call = line.trim_start_matches(':').trim_start_matches("ll1::");
    let attributes = ["#[rewrite]", "#![rewrite]", "#[greedy]", "#[precedence("];
    is_declaration
        || call.starts_with("rules!")
        || call.starts_with("grammar!")
        || attributes.iter().any(|attribute| line.starts_with(attribute))
}

/// `Sum: i64 -> a:Term … => …`: a type or a binding, and then an action.
fn has_action(line: &str) -> bool {
    let Some((before, _)) = line.split_once(" => ") else { return false };
    let Some((head, body)) = before.split_once("->") else { return false };
    let is_binding = |word: &str| {
        let after = word[name_len(word)..].strip_prefix(':');
        word.starts_with(char::is_lowercase)
            && after.is_some_and(|after| after.starts_with(char::is_uppercase))
    };
    let has_type = name_len(head) > 1 && head[name_len(head)..].starts_with(": ");
    has_type || body.split_whitespace().any(is_binding)
}

/// A rule with what the text notation would misread: `()`, `%` or a postfix operator.
fn is_rule(line: &str) -> bool {
    let signs = [" ()", " % \"", " %% \"", ")*", ")+", ")?", "*;", "+;", "?;", " => "];
    (line.contains("->") || line.starts_with('|')) && signs.iter().any(|sign| line.contains(sign))
}
