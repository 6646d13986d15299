//! Decides what a line is that begins no rule: more of the rule above, or a heading.
//!
//! ```text
//! Statements                 left out: it comes before the first rule
//! S -> if E then S
//!      else S                goes on: it is indented
//! ----------                 left out
//! E -> id
//!
//! end                        left out: it is not indented, and a blank line parts it
//! ```

use super::raw::RawRule;
use crate::syntax::text::dialect::{Style, Vocabulary};
use crate::syntax::text::model::Problems;
use crate::syntax::text::token::{Kind, Token, range_of};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Line {
    GoesOn,
    LeftOut,
}

pub struct Lines<'a> {
    pub style: &'a Style,
    pub vocabulary: &'a Vocabulary,
}

impl Lines<'_> {
    /// Reports a line before the first rule, unless it is plainly a heading.
    pub fn before_rules(&self, line: &[Token], first_rule: Option<&str>, problems: &mut Problems) {
        let arrow = line.iter().position(|token| token.kind == Kind::Arrow);
        if line[0].kind == Kind::Bar {
            let message =
                "this `|` has no rule to continue; start with the rule's name and an arrow";
            problems.error(range_of(line), message);
        } else if let Some(arrow) = arrow {
            bad_head(line, arrow, problems);
        } else if first_rule.is_none() {
            let message = "expected a rule: a name, then `->`, `→`, `-->`, `::=`, `=>` or `:`; start \
                           a comment line with `//`";
            problems.error(range_of(line), message);
        } else if let Some(start) = self.start_symbol(line) {
            if first_rule != Some(&start) {
                let is_ident = start.chars().all(|c| c.is_alphanumeric() || c == '_');
                let argument = if is_ident { start.clone() } else { format!("{start:?}") };
                let message = format!(
                    "this line is left out, so `{start}` is not the start rule; add \
                     `#![start({argument})]`, or start the line with `//`"
                );
                problems.warn(range_of(line), message);
            }
        } else if self.lacks_arrow(line) && !is_decoration(line) {
            left_out(line, false, problems);
        }
    }

    /// The rule in a line such as `S` or `start symbol: S`.
    pub fn start_symbol(&self, line: &[Token]) -> Option<String> {
        let name = line.last()?.name().filter(|name| self.vocabulary.is_name(name))?;
        let label = line[0].text.to_lowercase();
        let is_label =
            ["start", "axiom", "goal", "开始", "起始"].iter().any(|word| label.starts_with(word));
        (line.len() == 1 || is_label).then_some(name)
    }

    /// Judges a line under `rule`.
    pub fn after(&self, rule: &RawRule, line: &[Token], problems: &mut Problems) -> Line {
        let first = &line[0];
        if is_decoration(line) {
            return Line::LeftOut;
        }
        if matches!(first.kind, Kind::Bar | Kind::Arrow | Kind::Close) {
            return Line::GoesOn;
        }
        let is_apart = first.follows_blank_line();
        let wording = self.vocabulary.wording(line);
        let is_prose = wording.is_prose() && !has_bar(line);
        let hangs = rule.indent().is_none_or(|indent| first.indent() > Some(indent));
        let is_title = line[line.len() - 1].is(":") && wording.others > 0;
        if is_title && (is_apart || !hangs) && !self.style.has_colons() {
            return Line::LeftOut;
        }
        let is_terminator = line.len() == 1 && first.is_any(&[";", "."]);
        let lacks_terminator = self.style.has_terminators && !self.has_ended(rule);
        if is_terminator || (lacks_terminator && !(is_apart && is_prose)) {
            return Line::GoesOn;
        }
        if hangs {
            return self.indented(rule, line, problems);
        }
        match line.iter().position(|token| token.text == rule.arrow.text) {
            // `Rules for statements:`, in a text with colons.
            Some(_) if is_title && !self.vocabulary.is_name(first.text) => Line::LeftOut,
            Some(arrow) => {
                bad_head(line, arrow, problems);
                Line::LeftOut
            }
            None => self.unindented(rule, line, problems),
        }
    }

    fn has_ended(&self, rule: &RawRule) -> bool {
        rule.is_closed(self.style.dialect) && (self.style.has_terminators || self.style.is_strict())
    }

    fn indented(&self, rule: &RawRule, line: &[Token], problems: &mut Problems) -> Line {
        let wording = self.vocabulary.wording(line);
        let is_prose = wording.is_prose() && !has_bar(line);
        let goes_on = if line[0].follows_blank_line() {
            wording.symbols > 0 && !is_prose && !self.has_ended(rule)
        } else {
            !(self.has_ended(rule) && self.style.is_strict())
        };
        if !goes_on {
            if !is_prose {
                left_out(line, false, problems);
            }
            return Line::LeftOut;
        }
        let is_remark = is_prose && wording.symbols == 0 && wording.others > 2;
        if is_remark && !rule.awaits_symbol() && !self.style.is_standard() {
            let name = rule.head.text;
            let message = format!(
                "this line is indented, so its words are literals of `{name}`; quote them, or start \
                 the line with `//`"
            );
            problems.warn(range_of(line), message);
        }
        Line::GoesOn
    }

    fn unindented(&self, rule: &RawRule, line: &[Token], problems: &mut Problems) -> Line {
        let wording = self.vocabulary.wording(line);
        let is_prose = wording.is_prose() && !has_bar(line);
        let is_symbols = has_bar(line) || wording.is_symbols();
        let could_go_on = !line[0].follows_blank_line() && !self.has_ended(rule);
        let fits = !is_prose && (wording.symbols > 0 || wording.others == 0);
        if could_go_on && rule.awaits_symbol() && fits && !self.lacks_arrow(line) {
            return Line::GoesOn;
        }
        // One symbol alone starts a list of the symbols more often than it ends a rule.
        let starts_with_symbol = has_bar(line) || self.vocabulary.wording(&line[..1]).others == 0;
        if could_go_on && is_symbols && starts_with_symbol && line.len() > 1 {
            let (name, arrow) = (rule.head.text, rule.arrow.text);
            let message = format!(
                "this line has no arrow, so it continues the rule `{name}`; put `{arrow}` after \
                 its name to begin a rule, or indent the line, or start the line with `//`"
            );
            problems.warn(range_of(line), message);
            return Line::GoesOn;
        }
        let is_heading = is_prose || (!could_go_on && !is_symbols);
        if !is_heading || self.lacks_arrow(line) {
            left_out(line, could_go_on, problems);
        }
        Line::LeftOut
    }

    /// Judges a line under one that was left out. Only a bar takes up `rule` again.
    pub fn after_heading(&self, rule: &RawRule, line: &[Token], problems: &mut Problems) -> Line {
        if line[0].kind == Kind::Bar && !is_decoration(line) {
            return Line::GoesOn;
        }
        if let Some(arrow) =
            line.iter().position(|token| token.text == rule.arrow.text && !token.is(":"))
        {
            bad_head(line, arrow, problems);
        } else if self.lacks_arrow(line)
            || (line.len() > 1 && self.vocabulary.wording(line).is_symbols())
        {
            left_out(line, false, problems);
        }
        Line::LeftOut
    }

    /// Whether it looks like a rule with another sign for its arrow, or with none.
    fn lacks_arrow(&self, line: &[Token]) -> bool {
        let wording = self.vocabulary.wording(&line[1..]);
        // `Terminals: a, b` and `N = {S, A}` describe the grammar.
        let is_list = line.iter().filter(|token| token.is(",")).count() * 3 >= line.len() - 1
            && line.len() > 4;
        let label = line[0].text.to_lowercase();
        let is_label =
            label.contains("termin") || label.starts_with("token") || label.starts_with("variable");
        let has_sign =
            line.get(1).is_some_and(|sign| sign.is_any(&["=", ":", "-", ">", "<", "==", "~"]));
        let is_missed =
            self.vocabulary.uses(line[0].text) && !self.vocabulary.is_name(line[0].text);
        let is_name = line[0].name().is_some() && line.len() > 2 && !is_list && !is_label;
        has_bar(line) || (is_name && has_sign && (is_missed || !wording.is_prose()))
    }
}

fn has_bar(line: &[Token]) -> bool {
    line.iter().any(|token| token.kind == Kind::Bar)
}

/// A line such as `-----` or `Rules ======`.
fn is_decoration(line: &[Token]) -> bool {
    let is_drawing = |c: char| "-=*_~#+/─━═".contains(c);
    let len: usize = line.iter().map(|token| token.text.chars().count()).sum();
    let is_run = line.len() < 2 || line[1].touches();
    let is_drawn = |token: &&Token| token.text.chars().all(is_drawing);
    let drawn: Vec<_> = line.iter().rev().take_while(is_drawn).collect();
    let has_long_tail =
        drawn.iter().filter(|token| token.touches()).map(|token| token.text.len()).sum::<usize>()
            > 3;
    has_long_tail || (len >= 3 && is_run && drawn.len() == line.len())
}

fn left_out(line: &[Token], could_go_on: bool, problems: &mut Problems) {
    let indent = if could_go_on { "indent the line to continue the rule above, or " } else { "" };
    let message = format!(
        "this line has no arrow, so it is left out; give it one, or {indent}start the line with `//`"
    );
    problems.warn(range_of(line), message);
}

fn bad_head(line: &[Token], arrow: usize, problems: &mut Problems) {
    if arrow == 0 {
        let message = "this arrow has no name before it; write a rule as `Name -> symbols`";
        return problems.error(line[0].range.clone(), message);
    }
    let has_arguments =
        line[arrow].is(":") && line[..arrow].iter().any(|token| token.is_any(&["[", "("]));
    let message = if has_arguments {
        "the left side of a rule must be one name; its arguments and its type are not read"
    } else {
        "the left side of a rule must be one name; write a name of several words as `<two words>`"
    };
    problems.error(range_of(&line[..arrow]), message);
}
