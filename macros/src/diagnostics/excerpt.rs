//! Shows places in the text notation, where rustc can underline only the whole literal.

use std::ops::Range;

use crate::syntax::{Loc, Place, Sources};

const MAX_LINES: usize = 2;
/// The characters shown of a long line, and how many of them come before its first mark.
const WIDTH: usize = 90;
const LEAD: usize = 30;

struct Mark {
    loc: Loc,
    range: Range<usize>,
    sign: char,
}

/// Puts the position and an excerpt under the message's first line, if `loc` is in a text.
///
/// `loc` is marked with `^`, and those of `others` that are in the same text with `-`.
pub fn with_excerpt(message: &str, loc: Loc, others: &[Loc], sources: &Sources) -> String {
    let Place::Text { text, range } = &sources.places[loc] else {
        return message.to_owned();
    };
    let mut marks = vec![Mark { loc, range: range.clone(), sign: '^' }];
    for &loc in others {
        if let Place::Text { text: other, range } = &sources.places[loc]
            && other == text
        {
            marks.push(Mark { loc, range: range.clone(), sign: '-' });
        }
    }
    let text = &sources.texts[*text];
    let mut lines: Vec<(Range<usize>, String, &Mark)> = Vec::new();
    for mark in &marks {
        if lines.len() < MAX_LINES {
            let line = line_around(&text.contents, mark.range.start);
            if lines.iter().all(|known| known.0 != line) {
                let number = sources.known_line(mark.loc).map(|number| number.to_string());
                lines.push((line, number.unwrap_or_default(), mark));
            }
        }
    }
    lines.sort_by_key(|line| line.0.start);

    let (headline, rest) = message.split_at(message.find('\n').unwrap_or(message.len()));
    let file = text.file.as_ref().map_or(String::new(), |file| format!("{}, ", file.as_written));
    let mut out = match sources.known_line_and_column(loc) {
        Some((line, column)) => format!("{headline}\nat {file}line {line}, column {column}:"),
        None => headline.to_owned(),
    };
    let rows: Vec<_> = lines.iter().map(|line| &text.contents[line.0.clone()]).collect();
    let indent = rows.iter().map(|row| row.chars().take_while(|c| c.is_whitespace()).count()).min();
    let gutter = lines.iter().map(|line| line.1.len()).max().unwrap_or(0) + 2;
    for ((line, number, first), row) in lines.iter().zip(rows) {
        let marked_at = text.contents[line.start..first.range.start].chars().count();
        let indent = indent.unwrap_or(0).min(marked_at);
        let is_long = row.chars().count() > indent + WIDTH && marked_at > indent + LEAD;
        let skip = if is_long { marked_at - LEAD } else { indent };
        let (shown, signs) = underlined(row, line.start, skip, &marks);
        let (dots, gap) = if is_long { ("…", " ") } else { ("", "") };
        out += &format!("\n{number:>gutter$} | {dots}{shown}\n{:gutter$} | {gap}{signs}", "");
    }
    out + rest
}

fn line_around(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    start..text[at..].find(['\n', '\r']).map_or(text.len(), |end| at + end)
}

/// What fits of a row that starts at `offset` in its text, and the signs to go under it.
fn underlined(row: &str, offset: usize, skip: usize, marks: &[Mark]) -> (String, String) {
    let (mut shown, mut signs) = (String::new(), String::new());
    // The added space can carry the mark of an empty range at the end of the row.
    let mut cells = row.char_indices().chain([(row.len(), ' ')]).skip(skip);
    for (at, c) in cells.by_ref().take(WIDTH) {
        let covers = |mark: &&Mark| {
            mark.range.start == offset + at
                || (mark.range.contains(&(offset + at)) && at < row.len())
        };
        let sign = marks.iter().find(covers).map_or(' ', |mark| mark.sign);
        shown.push(if c.is_control() { ' ' } else { c });
        signs.extend(std::iter::repeat_n(sign, columns(c)));
    }
    if cells.nth(1).is_some() {
        shown.push('…');
    }
    (shown.trim_end().to_owned(), signs.trim_end().to_owned())
}

/// The width in a terminal, right for the common combining and East Asian characters.
fn columns(c: char) -> usize {
    match u32::from(c) {
        0x300..=0x36f | 0x200b..=0x200f | 0xfe00..=0xfe0f | 0xfeff => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => 2,
        0xff00..=0xff60 | 0x1f300..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}
