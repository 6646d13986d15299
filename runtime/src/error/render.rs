//! An excerpt of the input, with carets.

use alloc::format;
use alloc::string::{String, ToString};
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::place::{BYTE_ORDER_MARK, Place};

/// How many cells the text before the span, the span and the text after it may each take.
const PART_WIDTH: usize = 60;
const ELLIPSIS: &str = "…";

/// A span to put carets under, and the words to put after them.
pub(super) struct Mark {
    pub(super) span: Range<usize>,
    pub(super) label: String,
}

/// An excerpt for each mark, each after a line break. Lines are counted from the error's place.
pub(super) fn excerpts(input: &str, error: Place, marks: &[Mark]) -> String {
    let line = |mark: &Mark| error.moved_to(input, mark.span.start).line;
    let digits = marks.iter().map(line).max().unwrap_or(0).to_string().len();
    let margin = " ".repeat(digits);
    let mut all = String::new();
    let mut last_source = String::new();
    for mark in marks {
        let (text, carets) = excerpt(input, mark.span.clone());
        let source = format!("{:digits$} | {text}", line(mark));
        if source != last_source {
            all += &format!("\n{margin} |\n{}", source.trim_end_matches(' '));
        }
        all += format!("\n{margin} | {carets} {}", mark.label).trim_end_matches(' ');
        last_source = source;
    }
    all
}

/// The line where the span starts, and the line of carets to go under it.
fn excerpt(input: &str, span: Range<usize>) -> (String, String) {
    let (before, rest) = input.split_at(boundary(input, span.start));
    let before = before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before);
    let before = before.rsplit('\n').next().unwrap_or("");
    let rest = rest.lines().next().unwrap_or("");
    let (marked, after) = rest.split_at(boundary(rest, span.len()));

    let hidden = before.len() - fitting(&mut before.chars().rev());
    let mut text = String::from(if hidden > 0 { ELLIPSIS } else { "" });
    for c in before[hidden..].chars() {
        show(c, &mut text);
    }
    let indent = text.width();
    let is_whole = show_start(marked, &mut text);
    let carets = "^".repeat((text.width() - indent).max(1));
    if is_whole {
        show_start(after, &mut text);
    }
    (text, " ".repeat(indent) + &carets)
}

/// The nearest offset at or before this one where the text can be split.
fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The bytes of as many of the characters as fit a part.
fn fitting(chars: &mut dyn Iterator<Item = char>) -> usize {
    let (mut shown, mut width, mut bytes) = (String::new(), 0, 0);
    for c in chars {
        shown.clear();
        show(c, &mut shown);
        // A mark of no width counts too, or a run of them would have no limit.
        width += shown.width().max(1);
        if width > PART_WIDTH {
            break;
        }
        bytes += c.len_utf8();
    }
    bytes
}

/// Returns whether all of the part fitted.
fn show_start(part: &str, text: &mut String) -> bool {
    let end = fitting(&mut part.chars());
    for c in part[..end].chars() {
        show(c, text);
    }
    *text += if end < part.len() { ELLIPSIS } else { "" };
    end == part.len()
}

/// Escapes what would move the cursor, reorder the line or not be seen.
fn show(c: char, text: &mut String) {
    let is_hidden = matches!(
        c,
        '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}'
            | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}'
    );
    if c == '\t' {
        *text += "    ";
    } else if c.is_control() || is_hidden {
        text.extend(c.escape_debug());
    } else {
        text.push(c);
    }
}
