//! A rough first look at a text. It leaves out whatever may be a comment, a heading or code.

use crate::syntax::text::chars::{self, BLOCK_COMMENTS, LINE_COMMENTS, is_space};
use crate::syntax::text::model::{Dialect, Settings};
use crate::syntax::text::token::{Cursor, Gap, Kind, Token, first_line, number_len};
use crate::syntax::text::yacc;

/// Signs that are the arrow of a text which has none of the usual ones. Longer ones come first.
pub const OWN_ARROWS: [&str; 17] = [
    "==>", ":==", ":=", "::", "∷=", "—>", "- >", "➔", "➝", "⟹", "≔", "<-", "←", ":", "=", ">", "~",
];

const MAX_LINES_PER_ARROW: usize = 16;

pub struct Survey<'a> {
    pub source: &'a str,
    pub rules: Vec<RoughRule<'a>>,
    pub own_arrow: Option<&'static str>,
    pub comment_signs: Vec<&'static str>,
}

pub struct RoughRule<'a> {
    pub name: String,
    pub arrow: Token<'a>,
    /// Without a terminator. It is empty if a token takes the rule's place.
    pub body: Vec<Token<'a>>,
    /// The `;` or `.` that ends a line of it.
    pub terminator: Option<Token<'a>>,
}

impl<'a> Survey<'a> {
    pub fn new(source: &'a str, settings: &Settings) -> Self {
        let mut survey =
            Self { source, rules: Vec::new(), own_arrow: None, comment_signs: Vec::new() };
        let tokens = survey.rough_tokens();
        survey.own_arrow = survey.find_own_arrow(&tokens, settings.dialect);
        survey.find_rules(&tokens, settings.dialect);
        for rule in &mut survey.rules {
            if settings.tokens.contains(&rule.name) {
                rule.body.clear();
            }
        }
        survey
    }

    /// Those on the right sides.
    pub fn tokens(&self) -> impl Iterator<Item = &Token<'a>> {
        self.rules.iter().flat_map(|rule| &rule.body)
    }

    pub fn has_terminators(&self, dialect: Dialect) -> bool {
        let counts = |end: &Token| dialect != Dialect::Bnf || end.is(";");
        self.rules.iter().all(|rule| rule.terminator.as_ref().is_some_and(counts))
    }

    fn rough_tokens(&mut self) -> Vec<Token<'a>> {
        let mut cursor = Cursor::new(yacc::without_epilogue(self.source));
        let last_closers = BLOCK_COMMENTS.map(|(_, closer)| cursor.rest().rfind(closer));
        while cursor.advance() {
            if let Some(len) = block_len(&cursor, last_closers).or_else(|| self.line_len(&cursor)) {
                cursor.skip(len);
            } else {
                let (kind, len) = cursor.peek();
                cursor.take(kind, len);
            }
        }
        cursor.tokens
    }

    /// The length of what may be a comment to the end of the line.
    fn line_len(&mut self, cursor: &Cursor) -> Option<usize> {
        let rest = cursor.rest();
        let is_lisp_comment = rest.starts_with("; ")
            && (matches!(cursor.gap, Gap::Line { indent: 0, .. })
                || self.comment_signs.contains(&";"))
            && chars::is_remark_after_semicolon(rest);
        let sign = LINE_COMMENTS.into_iter().find(|sign| rest.starts_with(sign));
        let sign = sign.or(is_lisp_comment.then_some(";"))?;
        let is_code = |prefix: &str| {
            rest.strip_prefix(prefix)
                .is_some_and(|x| x.starts_with(|c: char| c.is_ascii_hexdigit()))
        };
        if rest.starts_with("-->") || ["#x", "%x", "%d"].into_iter().any(is_code) {
            return None;
        }
        if !cursor.starts_line() {
            let last = cursor.tokens.last()?;
            let is_set_off = last.range.end < cursor.ahead(0).start || last.is(";");
            if !is_set_off || matches!(last.kind, Kind::Arrow | Kind::Bar) {
                return None;
            }
        } else if !self.comment_signs.contains(&sign) {
            self.comment_signs.push(sign);
        }
        Some(chars::first_line(rest).len())
    }

    /// The sign that follows most names at the start of a line, unless a usual arrow follows any.
    fn find_own_arrow(&self, tokens: &[Token], dialect: Dialect) -> Option<&'static str> {
        let mut counts = [0; OWN_ARROWS.len()];
        let mut unindented = 0;
        for at in (0..tokens.len()).filter(|&at| tokens[at].starts_line()) {
            let line = first_line(&tokens[at..]);
            let Some(next) = after_name(&tokens[at..]).map(|len| &tokens[at + len]) else {
                continue;
            };
            let text = &self.source[next.range.start..];
            let sign = OWN_ARROWS.iter().position(|sign| chars::sign_len(text, sign).is_some());
            // `G: S -> a` has a header, and `WS : ' ' -> skip ;` has a command.
            let is_command = counts != [0; OWN_ARROWS.len()] && line[0].indent() > Some(0);
            let has_header = line.get(3).is_some_and(|token| token.kind == Kind::Arrow)
                && line[2].kind == Kind::Word
                && counts == [0; OWN_ARROWS.len()];
            let is_usual = next.kind == Kind::Arrow && !(is_command && text.contains("skip"));
            if is_usual || has_header || (next.is("=") && dialect != Dialect::Bnf) {
                return None;
            }
            unindented += usize::from(line[0].indent() == Some(0));
            // A `~` with nothing after it is some authors' ε.
            let is_empty_mark =
                next.is("~") && line.last().is_some_and(|last| last.range == next.range);
            if let Some(sign) = sign.filter(|_| !is_empty_mark) {
                counts[sign] += 1;
            }
        }
        let most = (0..counts.len()).max_by_key(|&sign| counts[sign])?;
        // A sign on so few lines is a terminal of a text that has no arrows at all.
        (counts[most] > 0 && counts[most] * MAX_LINES_PER_ARROW >= unindented)
            .then_some(OWN_ARROWS[most])
    }

    fn find_rules(&mut self, tokens: &[Token<'a>], dialect: Dialect) {
        let mut indent = None;
        let mut is_in_rule = false;
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let follows_end = at > 0 && tokens[at - 1].is_any(&[";", ".", ":"]);
            if (token.starts_line() || follows_end)
                && let Some((rule, len)) = self.head(&tokens[at..], dialect)
            {
                if let Some(last) = self.rules.last_mut().filter(|_| !token.starts_line()) {
                    last.terminator = last.body.pop();
                }
                self.rules.push(rule);
                indent = token.indent().or(indent);
                is_in_rule = true;
                at += len;
                continue;
            }
            at += 1;
            let Some(rule) = self.rules.last_mut() else { continue };
            if token.starts_line() {
                let is_awaited = rule.body.last().is_none_or(|last| last.kind == Kind::Bar);
                is_in_rule = token.indent() > indent || token.kind == Kind::Bar || is_awaited;
            }
            if token.is_any(&[";", "."]) && tokens.get(at).is_none_or(Token::starts_line) {
                rule.terminator = Some(token.clone());
            } else if is_in_rule {
                rule.body.push(token.clone());
            }
        }
    }

    /// The rule that `tokens` would start, and how many of them come before its right side.
    fn head(&self, tokens: &[Token<'a>], dialect: Dialect) -> Option<(RoughRule<'a>, usize)> {
        let at = after_name(tokens)?;
        let arrow = &tokens[at];
        let len = match self.own_arrow {
            Some(sign) => chars::sign_len(&self.source[arrow.range.start..], sign)?,
            None if arrow.kind == Kind::Arrow => arrow.text.len(),
            None if arrow.is("=") && dialect != Dialect::Bnf => arrow.text.len(),
            None => return None,
        };
        let end = arrow.range.start + len;
        let parts = tokens[at..].iter().take_while(|token| token.range.start < end).count();
        let words = &tokens[number_len(tokens)..at];
        let is_fragment = words.len() > 1 && words[0].text == "fragment";
        let names: Vec<_> =
            words[usize::from(is_fragment)..].iter().flat_map(Token::name).collect();
        let arrow = arrow.through(&tokens[at + parts - 1], Kind::Arrow, self.source);
        let rule = RoughRule { name: names.join(" "), arrow, body: Vec::new(), terminator: None };
        Some((rule, at + parts))
    }
}

/// The index of the token after a rule's number and name, which may have several words.
fn after_name(tokens: &[Token]) -> Option<usize> {
    let start = number_len(tokens);
    tokens.get(start)?.name()?;
    let is_more = |token: &&Token| token.kind == Kind::Word && !token.starts_line();
    let end = start + 1 + tokens[start + 1..].iter().take_while(is_more).count();
    (end < tokens.len()).then_some(end)
}

/// The length of what may be a comment in brackets, a directive or an action.
fn block_len(cursor: &Cursor, last_closers: [Option<usize>; 2]) -> Option<usize> {
    let rest = cursor.rest();
    for ((opener, closer), last) in BLOCK_COMMENTS.into_iter().zip(last_closers) {
        if rest.starts_with(opener) && last >= Some(cursor.ahead(2).end) {
            let inner = &rest[2..2 + rest[2..].find(closer)?];
            let is_group = chars::first_line(inner).contains(')') && !inner.starts_with(is_space);
            return (!is_group).then_some(inner.len() + 4);
        }
    }
    if let Some(directive) = yacc::directive(rest) {
        return Some(directive.len);
    }
    yacc::braces_len(rest)
        .filter(|&len| yacc::uses_values(&rest[..len]) || rest[..len].contains(");"))
}
