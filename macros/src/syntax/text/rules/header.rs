//! Headers such as `G[S]:`, `文法G[E]：` and `G:`.

use crate::syntax::text::token::{Kind, Token};

/// What else may stand before a colon and the first rule.
const LABELS: [&str; 6] = ["p", "grammar", "productions", "rules", "文法", "产生式"];

pub struct Header<'a, 't> {
    pub tokens: &'t [Token<'a>],
    /// The name in its brackets.
    pub start: Option<&'t Token<'a>>,
}

/// The header that `line` starts with. A rule may follow it.
pub fn read<'a, 't>(line: &'t [Token<'a>]) -> Option<Header<'a, 't>> {
    let is_title = |token: &&Token| token.kind == Kind::Word || token.is_any(&[".", "、"]);
    let title = line.iter().take_while(is_title).count();
    let (start, len) = match &line[title..] {
        _ if title == 0 => return None,
        [open, name, close, ..] if is_pair(open, close) && name.name().is_some() => {
            (Some(name), title + 3)
        }
        _ => (None, title),
    };
    let has_colon = line.get(len).is_some_and(|token| token.is(":"));
    let len = len + usize::from(has_colon);
    let starts_rule = line.get(len + 1).is_some_and(|token| token.kind == Kind::Arrow);
    // `array[E]` alone on a line could be symbols.
    let names_grammar =
        line[title - 1].text.trim_end_matches(|c: char| !c.is_alphabetic()).ends_with('G');
    let is_header = match start {
        Some(_) if len == line.len() => has_colon || names_grammar,
        Some(_) => starts_rule && (has_colon || names_grammar),
        None => {
            has_colon
                && starts_rule
                && (names_grammar || LABELS.contains(&&*line[title - 1].text.to_lowercase()))
        }
    };
    is_header.then(|| Header { tokens: &line[..len], start })
}

fn is_pair(open: &Token, close: &Token) -> bool {
    [("[", "]"), ("(", ")"), ("【", "】")].iter().any(|pair| open.is(pair.0) && close.is(pair.1))
}
