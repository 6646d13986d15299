//! Tells comments from terminals that look like their signs.
//!
//! ```text
//! # the operators               a comment: no rule can go on here
//! T -> T % F | T // F           terminals: only symbols follow
//! F -> id   % just a name       a comment: the words are in no rule
//! D -> a # define               either, so it stays a terminal, with a warning
//! ```

use crate::syntax::text::chars::{
    self, BLOCK_COMMENTS, LINE_COMMENTS, first_line, is_bar, is_letter, is_space,
};
use crate::syntax::text::dialect::{Style, Vocabulary};
use crate::syntax::text::model::{Dialect, Problems};
use crate::syntax::text::token::{Cursor, Gap, Kind, Token};

/// No more of a comment than this many characters is looked at, to see whether it is prose.
const SAMPLE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Comment,
    Terminal,
    Unclear,
}

pub struct Comments<'a> {
    style: &'a Style,
    vocabulary: &'a Vocabulary,
    /// For each kind of block comment, so that an opener without a closer costs no search.
    last_closers: [Option<usize>; 2],
    /// The signs that are known to start comments in this text.
    signs: Vec<&'static str>,
    /// The end of the text that the last warning covers.
    doubted_until: usize,
}

impl<'a> Comments<'a> {
    pub fn new(source: &str, style: &'a Style, vocabulary: &'a Vocabulary) -> Self {
        let last_closers = BLOCK_COMMENTS.map(|(_, closer)| source.rfind(closer));
        Self {
            style,
            vocabulary,
            last_closers,
            signs: style.comment_signs.clone(),
            doubted_until: 0,
        }
    }

    /// The length of the comment at the cursor.
    pub fn len(&mut self, cursor: &Cursor, problems: &mut Problems) -> Option<usize> {
        let rest = cursor.rest();
        if let Some(index) = BLOCK_COMMENTS.iter().position(|signs| rest.starts_with(signs.0)) {
            return self.block(cursor, index, problems);
        }
        if rest.starts_with('[') {
            return note_len(cursor, self.style);
        }
        // A single `;` starts comments only in a text that has whole lines of them.
        let is_lisp_comment = rest.starts_with("; ")
            && self.signs.contains(&";")
            && !self.style.has_terminators
            && chars::is_remark_after_semicolon(rest);
        let sign = LINE_COMMENTS.into_iter().find(|sign| rest.starts_with(sign));
        let sign = sign.or(is_lisp_comment.then_some(";"))?;
        if rest.starts_with("-->") {
            return None;
        }
        match self.line(cursor, sign, first_line(sample(&rest[sign.len()..]))) {
            Verdict::Comment => {
                if !self.signs.contains(&sign) {
                    self.signs.push(sign);
                }
                return Some(first_line(rest).len());
            }
            Verdict::Unclear if cursor.ahead(0).start >= self.doubted_until => {
                self.doubt(cursor, sign, first_line(rest).trim_end(), "remove it", problems);
            }
            _ => {}
        }
        None
    }

    /// Warns that `text`, which starts with `sign`, may have been meant as a comment.
    fn doubt(
        &mut self,
        cursor: &Cursor,
        sign: &str,
        text: &str,
        fix: &str,
        problems: &mut Problems,
    ) {
        let after = &text[sign.len()..];
        let message = format!(
            "this `{sign}` is a literal, and the text after it is symbols; {fix} if it is a \
             comment, or write `\"{sign}\"{after}`"
        );
        self.doubted_until = cursor.ahead(text.len()).end;
        problems.warn(cursor.ahead(text.len()), message);
    }

    /// Judges a sign that would make the rest of its line, `after`, a comment.
    fn line(&self, cursor: &Cursor, sign: &str, after: &str) -> Verdict {
        let Some(last) = cursor.tokens.last() else { return Verdict::Comment };
        let is_set_off = cursor.gap != Gap::None;
        if self.style.is_strict() || (cursor.starts_line() && sign == "//") {
            return Verdict::Comment;
        }
        let follows_end = self.is_terminator(last) && (is_set_off || sign == "//");
        if follows_end
            && (last.touches() || self.style.has_terminators)
            && !after.trim().is_empty()
            && !cursor.starts_line()
        {
            let is_symbols = self.vocabulary.wording_of(sample(after)).others == 0;
            if sign == "//" || !is_symbols || !after.trim_end().ends_with(';') {
                return Verdict::Comment;
            }
        }
        if cursor.starts_line() {
            return self.whole_line(cursor, last, after);
        }
        self.end_of_line(cursor, last, sign, after)
    }

    fn whole_line(&self, cursor: &Cursor, last: &Token, after: &str) -> Verdict {
        let wording = self.vocabulary.wording_of(sample(after));
        let Gap::Line { indent, after_blank } = cursor.gap else { return Verdict::Terminal };
        // Only a line that hangs under a rule can go on with it.
        let hangs = !after_blank && rule_indent(&cursor.tokens).is_some_and(|outer| indent > outer);
        let is_banner = after.len() > 2 && !after.contains(|c| is_letter(c) || is_bar(c));
        let has_arrow = chars::ARROWS.iter().any(|arrow| after.contains(arrow));
        if !hangs || is_banner || has_arrow || self.is_terminator(last) || wording.is_prose() {
            Verdict::Comment
        } else if awaits_symbol(last) {
            if wording.others == 0 { Verdict::Terminal } else { Verdict::Unclear }
        } else if wording.others > 0
            || after.trim().is_empty()
            || after.trim_start().starts_with(is_bar)
        {
            Verdict::Comment
        } else {
            Verdict::Unclear
        }
    }

    fn end_of_line(&self, cursor: &Cursor, last: &Token, sign: &str, after: &str) -> Verdict {
        // A terminal's neighbours end at the next bar, and a comment is prose from its start.
        let after = after.trim_start_matches(|c| sign.starts_with(c));
        let near = before_comment(sample(after).split(is_bar).next().unwrap_or_default());
        let wording = self.vocabulary.wording_of(near);
        let is_wide = cursor.gap == Gap::Wide;
        let is_usual_sign = self.signs.contains(&sign) || self.style.quotes_terminals;
        let has_words = near.contains(is_letter);
        if !has_words && wording.symbols == 0 {
            return Verdict::Terminal;
        }
        // `#include` and `a%b` are words of their own.
        if sign != "//" && (cursor.gap == Gap::None || !after.starts_with(is_space)) {
            let is_chinese = after.starts_with(|c| c >= '\u{2e80}');
            let is_remark = wording.is_prose()
                && (is_chinese || cursor.gap != Gap::None)
                && !awaits_symbol(last);
            let may_be_remark = (cursor.gap != Gap::None || sign == ";;")
                && wording.others > 0
                && !awaits_symbol(last);
            if is_remark || (may_be_remark && is_wide) {
                return Verdict::Comment;
            }
            return if may_be_remark { Verdict::Unclear } else { Verdict::Terminal };
        }
        if awaits_symbol(last) {
            let says_empty = near
                .split(|c| !is_letter(c))
                .any(|word| chars::says_empty(word) || chars::means_empty(word));
            let is_remark = says_empty || wording.is_prose();
            if is_remark && (is_usual_sign || sign == "//") {
                return Verdict::Comment;
            }
            let may_be_remark = is_remark || is_wide || (wording.others > 0 && sign == "//");
            return if may_be_remark { Verdict::Unclear } else { Verdict::Terminal };
        }
        if wording.others == 0 {
            // `term // factor` is no surprise beside `term / factor`.
            let has_operators = ["*", "/", "+", "-"]
                .iter()
                .any(|sign| self.vocabulary.uses(sign) || sample(after).contains(sign));
            let is_letters = near
                .split_whitespace()
                .all(|word| word.chars().count() < 3 || chars::is_common_terminal(word));
            let is_operator = !is_wide && !is_usual_sign && (has_operators || is_letters);
            return if is_operator { Verdict::Terminal } else { Verdict::Unclear };
        }
        let is_one_remark = sign == "//"
            && last.kind != Kind::Mark
            && cursor.gap != Gap::None
            && wording.others >= wording.symbols;
        if wording.is_prose() || is_wide || is_usual_sign || is_one_remark {
            Verdict::Comment
        } else {
            Verdict::Unclear
        }
    }

    fn block(&mut self, cursor: &Cursor, index: usize, problems: &mut Problems) -> Option<usize> {
        let rest = cursor.rest();
        let (opener, closer) = BLOCK_COMMENTS[index];
        if cursor.ahead(0).start < self.doubted_until {
            return None;
        }
        let is_sure = self.style.is_strict() || cursor.tokens.is_empty();
        if self.last_closers[index] < Some(cursor.ahead(2).end) {
            if is_sure {
                let message = format!("this comment is not closed; end it with `{closer}`");
                problems.error(cursor.ahead(2), message);
            }
            return is_sure.then_some(rest.len());
        }
        let flat = 4 + rest[2..].find(closer)?;
        let len = if opener == "(*" { nested_len(rest, flat) } else { flat };
        let inner = &rest[2..len - 2];
        let verdict = if is_sure {
            Verdict::Comment
        } else {
            self.enclosed(cursor, opener, inner, &rest[len..])
        };
        if verdict == Verdict::Unclear {
            let text = &rest[..first_line(&rest[..len]).len()];
            let fix = if text.len() == len { "remove it" } else { "give it lines of its own" };
            self.doubt(cursor, opener, text, fix, problems);
        }
        // To judge each opener inside a long stretch of terminals would take quadratic time.
        if verdict != Verdict::Comment && len > 20 * SAMPLE {
            self.doubted_until = cursor.ahead(len).end;
        }
        (verdict == Verdict::Comment).then_some(len)
    }

    /// Judges the text between `opener` and its closer.
    fn enclosed(&self, cursor: &Cursor, opener: &str, inner: &str, after: &str) -> Verdict {
        if opener == "(*" && self.style.dialect != Dialect::Bnf {
            return if is_group(inner) { Verdict::Terminal } else { Verdict::Comment };
        }
        let wording = self.vocabulary.wording_of(sample(inner));
        let last = cursor.tokens.last();
        let is_awaited = last.is_some_and(awaits_symbol);
        let is_alone = first_line(sample(after))
            .trim_start()
            .chars()
            .next()
            .is_none_or(|c| is_bar(c) || c == ';');
        let core = inner.trim_matches(|c| is_space(c) || c == '*');
        let is_nothing = chars::says_empty(core) || chars::means_empty(core);
        let has_rules = inner.contains(chars::is_line_end)
            && chars::ARROWS.iter().any(|arrow| inner.contains(arrow));
        let has_own_line = cursor.starts_line() && (!is_awaited || wording.others > 0);
        if has_own_line
            || is_nothing
            || self.style.quotes_terminals
            || last.is_some_and(|last| self.is_terminator(last))
        {
            Verdict::Comment
        } else if has_rules || core.starts_with(is_bar) && wording.others == 0 {
            if wording.is_prose() { Verdict::Unclear } else { Verdict::Terminal }
        } else if wording.is_prose() {
            Verdict::Comment
        } else if is_awaited && is_alone {
            // `Comment -> /* text */`
            if wording.others == 0 { Verdict::Terminal } else { Verdict::Unclear }
        } else if wording.others > 0 || core.starts_with(char::is_numeric) {
            Verdict::Comment
        } else if cursor.gap == Gap::None || core.is_empty() {
            Verdict::Terminal
        } else {
            Verdict::Unclear
        }
    }

    fn is_terminator(&self, token: &Token) -> bool {
        token.is(";") || (token.is(".") && self.style.dialect != Dialect::Bnf)
    }
}

fn awaits_symbol(last: &Token) -> bool {
    matches!(last.kind, Kind::Arrow | Kind::Bar | Kind::Open)
}

/// `text` up to the next sign that may start a comment.
fn before_comment(text: &str) -> &str {
    let starts_comment = |at: &usize| {
        let rest = text[*at..].trim_start_matches(is_space);
        let mut signs = LINE_COMMENTS.into_iter().chain(BLOCK_COMMENTS.map(|signs| signs.0));
        signs.any(|sign| rest.starts_with(sign))
    };
    let end = text.match_indices(is_space).map(|(at, _)| at).find(starts_comment);
    &text[..end.unwrap_or(text.len())]
}

fn sample(text: &str) -> &str {
    &text[..text.char_indices().nth(SAMPLE).map_or(text.len(), |(at, _)| at)]
}

/// The indent of the line with the last arrow, if that is near.
fn rule_indent(tokens: &[Token]) -> Option<usize> {
    let near = &tokens[tokens.len().saturating_sub(SAMPLE)..];
    let Some(arrow) = near.iter().rposition(|token| token.kind == Kind::Arrow) else {
        return (near.len() < tokens.len()).then_some(0);
    };
    near[..arrow].iter().rev().find_map(Token::indent)
}

/// The length of `(* a (* b *) c *)`. If the inner openers are not all closed, they are just text.
fn nested_len(text: &str, flat: usize) -> usize {
    const MAX_DEPTH: usize = 16;
    let mut depth = 1;
    let mut at = 2;
    while depth <= MAX_DEPTH {
        let Some(close) = text[at..].find("*)") else { break };
        // The `(*` of `(*)` shares its star with the closer.
        depth += text[at..at + close].matches("(*").count();
        depth -= 1;
        at += close + 2;
        if depth == 0 {
            return at;
        }
    }
    flat
}

/// Whether `(*` and this text start a group, as in `(* | /)` or `(*F|/F)`, and no comment.
fn is_group(inner: &str) -> bool {
    let starts_with_bar = inner.trim_start_matches(is_space).starts_with(is_bar);
    if inner.starts_with(is_space) && !starts_with_bar {
        return false;
    }
    let mut depth = 0;
    for c in first_line(inner).chars() {
        match c {
            '(' => depth += 1,
            ')' if depth == 0 => return true,
            ')' => depth -= 1,
            _ => {}
        }
    }
    starts_with_bar && !inner.contains(is_letter)
}

/// The length of a note beside an alternative: the W3C's `[WFC: …]`, or a weight such as `[0.25]`.
pub fn note_len(cursor: &Cursor, style: &Style) -> Option<usize> {
    let (inner, after) = sample(cursor.rest()).strip_prefix('[')?.split_once(']')?;
    let label = inner.trim_start().split_once(':').map(|(label, _)| label.to_ascii_lowercase());
    let is_constraint =
        style.dialect == Dialect::W3c && matches!(label.as_deref(), Some("vc" | "wfc" | "nsc"));
    let is_weight = inner.contains('.')
        && inner.parse::<f64>().is_ok_and(|weight| weight <= 1.0)
        && matches!(cursor.gap, Gap::Space | Gap::Wide)
        && first_line(after).trim_start().chars().next().is_none_or(is_bar);
    (is_constraint || is_weight).then_some(inner.len() + 2)
}
