//! The parts of a yacc or ANTLR file that are no rules: directives and code.

use super::chars::{self, first_line, is_space};
use super::quote::read_quoted;

const TOKEN: &str = "declare each token as `token NAME = r\"…\";` beside the text";
const PRECEDENCE: &str =
    "put `#[precedence(left \"+\"; …)]` before a text that starts with the rule";
const NO_CODE: &str = "text rules hold no code";

/// Each with what to do in its place. After any other word, `%` starts a comment.
const DIRECTIVES: [(&str, &str); 10] = [
    ("%token", TOKEN),
    ("%left", PRECEDENCE),
    ("%right", PRECEDENCE),
    ("%nonassoc", PRECEDENCE),
    ("%precedence", PRECEDENCE),
    ("%prec", PRECEDENCE),
    ("%start", "name the start rule with `#![start(…)]`"),
    ("%type", NO_CODE),
    ("%union", NO_CODE),
    ("%{", NO_CODE),
];

/// Those that have no counterpart.
const OTHERS: [&str; 12] = [
    "%code",
    "%define",
    "%expect",
    "%locations",
    "%debug",
    "%destructor",
    "%parse-param",
    "%lex-param",
    "%pure-parser",
    "%error-verbose",
    "%glr-parser",
    "%ignore",
];

/// No action is longer. The limit keeps a text that is full of `{` quick to read.
const MAX_ACTION: usize = 4096;

pub struct Directive<'a> {
    pub name: &'a str,
    /// With its arguments.
    pub len: usize,
}

impl Directive<'_> {
    pub fn refusal(&self) -> String {
        let known = DIRECTIVES.iter().find(|known| known.0 == self.name);
        let help = known.map_or(NO_CODE, |known| known.1);
        format!("`{}` is a directive, which is not read; take it out\nhelp: {help}", self.name)
    }
}

/// The directive of yacc that `text` starts with.
pub fn directive(text: &str) -> Option<Directive<'_>> {
    let after = text.strip_prefix('%')?;
    if after.starts_with('{') {
        return Some(Directive {
            name: "%{",
            len: text.find("%}").map_or(text.len(), |at| at + 2),
        });
    }
    let name = &text[..1 + chars::name_len(after)];
    let is_known = DIRECTIVES.iter().any(|known| known.0 == name) || OTHERS.contains(&name);
    if name == "%prec" {
        let operand = text[name.len()..].trim_start_matches(' ');
        let len = read_quoted(operand).map_or(chars::name_len(operand), |quoted| quoted.1);
        return Some(Directive { name, len: text.len() - operand.len() + len });
    }
    is_known.then(|| Directive { name, len: line_or_block_len(text) })
}

/// The directive of ANTLR that the line at the start of `text` holds.
pub fn antlr_directive(text: &str) -> Option<Directive<'_>> {
    let sign = usize::from(text.starts_with('@'));
    let name = &text[..sign + chars::name_len(&text[sign..])];
    let after = text[name.len()..].trim_start_matches(is_space);
    let is_directive = match name {
        "options" | "tokens" | "channels" => after.starts_with('{'),
        "import" | "mode" => after[chars::name_len(after)..].starts_with([';', ',']),
        _ => sign == 1 && name.len() > 1,
    };
    is_directive.then(|| Directive { name, len: line_or_block_len(text) })
}

fn line_or_block_len(text: &str) -> usize {
    let line = first_line(text);
    let block = line.find('{').and_then(|open| Some(open + braces_len(&text[open..])?));
    block.unwrap_or(line.len())
}

/// The length of the braces that `text` starts with, and all between them.
pub fn braces_len(text: &str) -> Option<usize> {
    text.strip_prefix('{')?;
    if !text.as_bytes()[..text.len().min(MAX_ACTION)].contains(&b'}') {
        return None;
    }
    let mut depth = 0;
    let mut at = 0;
    while let Some(c) = text[at..].chars().next().filter(|_| at < MAX_ACTION) {
        let quoted = matches!(c, '"' | '\'').then(|| read_quoted(&text[at..])).flatten();
        at += quoted.map_or(c.len_utf8(), |quoted| quoted.1);
        match c {
            '{' => depth += 1,
            '}' if depth == 1 => return Some(at),
            '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Whether it has yacc's `$$` or `$1`, which no grammar has as terminals.
pub fn uses_values(code: &str) -> bool {
    code.split('$').skip(1).any(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        || code.contains("$$")
}

/// The text before the second line with `%%`, where the C code starts.
pub fn without_epilogue(source: &str) -> &str {
    let mut marks = source.match_indices("%%").map(|(at, _)| at).filter(|&at| {
        let starts_line = at == 0 || source[..at].ends_with(chars::is_line_end);
        starts_line && first_line(&source[at..]).trim_end() == "%%"
    });
    match (marks.next(), marks.next()) {
        // Lines of `%%` may also frame the rules, or a comment, in a text with arrows.
        (Some(first), Some(second)) if source[first..second].contains(';') => &source[..second],
        _ => source,
    }
}
