//! Cuts a text into the tokens of its dialect, and leaves out the comments.

mod bounds;

mod classes;

mod comments;

pub use bounds::checked as checked_count;
pub use classes::characters;

use super::chars::{self, is_letter};
use super::dialect::{Style, Vocabulary};
use super::model::{Dialect, Problems};
use super::token::{Cursor, Gap, Kind, Token};
use super::{quote, yacc};
use comments::Comments;

pub struct Scanned<'a> {
    pub source: &'a str,
    pub style: &'a Style,
    pub tokens: Vec<Token<'a>>,
    pub problems: Problems,
}

pub fn scan<'a>(source: &'a str, style: &'a Style, vocabulary: &Vocabulary) -> Scanned<'a> {
    let rules = if style.has_colons() { yacc::without_epilogue(source) } else { source };
    let mut cursor = Cursor::new(rules);
    let mut comments = Comments::new(rules, style, vocabulary);
    let mut problems = Problems::default();
    let mut refused = Vec::new();
    while cursor.advance() {
        if let Some(directive) = directive(&cursor, style) {
            if !refused.contains(&directive.name) {
                refused.push(directive.name);
                problems.error(cursor.ahead(directive.name.len()), directive.refusal());
            }
            cursor.skip(directive.len);
        } else if let Some((kind, len)) = special(&cursor, style, vocabulary) {
            cursor.take(kind, len);
        } else if let Some(len) = comments.len(&cursor, &mut problems) {
            cursor.skip(len);
        } else {
            let (kind, len) = ordinary(&cursor, style);
            cursor.take(kind, len);
        }
    }
    Scanned { source, style, tokens: cursor.tokens, problems }
}

fn directive<'a>(cursor: &Cursor<'a>, style: &Style) -> Option<yacc::Directive<'a>> {
    let rest = cursor.rest();
    if style.has_colons() {
        return yacc::directive(rest)
            .or_else(|| cursor.starts_line().then(|| yacc::antlr_directive(rest))?);
    }
    cursor.starts_line().then(|| yacc::directive(rest))?
}

/// Tokens that only some dialects have.
fn special(cursor: &Cursor, style: &Style, vocabulary: &Vocabulary) -> Option<(Kind, usize)> {
    let rest = cursor.rest();
    if let Some(len) = style.own_arrow.and_then(|arrow| chars::sign_len(rest, arrow)) {
        return Some((Kind::Arrow, len));
    }
    if style.has_colons() && rest.starts_with("%empty") {
        return Some((Kind::Quoted(String::new()), "%empty".len()));
    }
    if style.dialect != Dialect::Bnf
        && cursor.gap == Gap::None
        && let Some(bounds) = bounds::read(rest, cursor.tokens.last()?, style)
    {
        return Some(bounds);
    }
    match rest.chars().next()? {
        '{' => action(rest, style, vocabulary),
        '[' if comments::note_len(cursor, style).is_some() => None,
        '[' => classes::read(cursor, style, vocabulary),
        '#' if style.dialect == Dialect::W3c => {
            classes::code_point(rest).map(|(c, len)| (Kind::Quoted(c.to_string()), len))
        }
        '?' if style.dialect == Dialect::Iso => {
            // A `?` that touches an operand is borrowed from another dialect.
            let follows_operand = cursor
                .tokens
                .last()
                .is_some_and(|last| last.is_symbol() || last.kind == Kind::Close);
            let len = 2 + rest[1..].find('?').filter(|_| !follows_operand)?;
            let message = "a special sequence `? … ?` is prose, which is not read\n\
                           help: declare a `token` with this rule's name, to take its place";
            Some((Kind::Refused(message.to_owned()), len))
        }
        '\\' if style.dialect == Dialect::Ebnf => escaped_bracket(rest, style),
        '"' | '\'' => quoted(cursor, style).map(|(literal, len)| (Kind::Quoted(literal), len)),
        _ => None,
    }
}

/// The terminal `\[`, in a text that tells it from EBNF's bracket in this way.
fn escaped_bracket(text: &str, style: &Style) -> Option<(Kind, usize)> {
    let bracket = text[1..].chars().next().filter(|c| style.escaped_brackets.contains(c))?;
    Some((Kind::Quoted(bracket.to_string()), 2))
}

/// A literal that BNF would read in another way, or not at all.
fn quoted(cursor: &Cursor, style: &Style) -> Option<(String, usize)> {
    let verbatim = quote::read_verbatim(cursor.rest());
    if style.is_standard() && !style.has_colons() {
        return verbatim;
    }
    // `' - '` is one literal, but in `" chars "` the quotes are the terminals.
    let is_plain =
        |literal: &str| !literal.contains(|c| is_letter(c) || chars::is_bar(c) || c == '\\');
    verbatim.filter(|(literal, _)| {
        quote::read_quoted(cursor.rest()).is_none()
            && (style.is_strict() || (style.quotes_terminals && is_plain(literal)))
    })
}

/// Braces that hold code. They could also repeat, or be two terminals.
fn action(text: &str, style: &Style, vocabulary: &Vocabulary) -> Option<(Kind, usize)> {
    let code = &text[..yacc::braces_len(text)?];
    let may_repeat = !code.contains(['$', '=']) && !code.contains(");");
    let is_action = if !style.has_colons() {
        code.contains("$$") && code.contains('=')
    } else if yacc::uses_values(code) || code.contains(");") {
        true
    } else if style.is_declared {
        style.quotes_terminals && !may_repeat && !code.contains(['\'', '"'])
    } else {
        let has_no_rule = code.contains(is_letter) && vocabulary.wording_of(code).names == 0;
        style.quotes_terminals || (style.has_terminators && has_no_rule)
    };
    let mut message = "this is an action, which is not read; remove it\n\
                       help: text rules give a tree, and those of the token notation take actions"
        .to_owned();
    if may_repeat && !style.is_declared {
        message += "\nhelp: if the braces repeat, add `#![ebnf]`";
    }
    is_action.then_some((Kind::Refused(message), code.len()))
}

fn ordinary(cursor: &Cursor, style: &Style) -> (Kind, usize) {
    let rest = cursor.rest();
    let (kind, len) = cursor.peek();
    let is = |signs: &[&str]| signs.iter().any(|sign| chars::sign_len(rest, sign) == Some(len));
    if style.dialect == Dialect::Iso {
        for (signs, kind) in [(["(/", "(:"], Kind::Open), (["/)", ":)"], Kind::Close)] {
            if signs.iter().any(|sign| rest.starts_with(sign)) {
                return (kind, 2);
            }
        }
    }
    let kind = match kind {
        Kind::Word if style.is_standard() => return (Kind::Word, word_len(cursor, len, style)),
        Kind::Arrow if style.own_arrow.is_some() => Kind::Mark,
        Kind::Mark if style.dialect == Dialect::Bnf => Kind::Mark,
        Kind::Mark if is(&["(", "[", "{"]) => Kind::Open,
        Kind::Mark if is(&[")", "]", "}"]) => Kind::Close,
        Kind::Mark if is(&["="]) && style.own_arrow.is_none() => Kind::Arrow,
        Kind::Mark if is(&["/", "!"]) && style.dialect == Dialect::Iso => Kind::Bar,
        kind => kind,
    };
    (kind, len)
}

/// A standard's name ends before a quoted literal, and ISO's goes on with the next word.
fn word_len(cursor: &Cursor, len: usize, style: &Style) -> usize {
    let rest = cursor.rest();
    if let Some(quote) = rest[..len].find('\'')
        && quote::read_verbatim(&rest[quote..])
            .is_some_and(|(literal, _)| !literal.is_empty() && !literal.contains(' '))
    {
        return quote;
    }
    if style.dialect != Dialect::Iso || rest.starts_with(char::is_numeric) {
        return len;
    }
    let mut end = len;
    loop {
        let next = rest[end..].trim_start_matches([' ', '\t']);
        match chars::name_len(next) {
            0 => return end,
            word => end = rest.len() - next.len() + word,
        }
    }
}
