//! Decides whether the `;` at the end of a rule is a terminator or a literal.

use std::ops::Range;

use super::layout::{Draft, Sheet};
use super::scan::{Gap, Kind};
use super::{Dialect, problems};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Terminator,
    Literal,
}

/// Removes the terminators.
///
/// A source with several rules decides for itself, so a file means the same wherever it is
/// included. One rule is too little to go by, so such sources are judged as one text.
pub fn strip(sheets: &mut [Sheet], dialect: Dialect) {
    let own_role = |sheet: &Sheet| {
        (sheet.drafts.len() > 1).then(|| role(&sheet.drafts.iter().collect::<Vec<_>>(), dialect))
    };
    let roles: Vec<_> = sheets.iter().map(own_role).collect();
    let singles: Vec<_> = sheets
        .iter()
        .filter(|sheet| sheet.drafts.len() == 1)
        .flat_map(|sheet| &sheet.drafts)
        .collect();
    let shared =
        if roles.contains(&Some(Role::Literal)) { Role::Literal } else { role(&singles, dialect) };
    for (sheet, own) in sheets.iter_mut().zip(roles) {
        if let [first, last] = &sheet.drafts[..]
            && !is_closed(last, dialect)
            && last.head.starts_line()
            && let Some(range) = doubtful_semicolon(first)
        {
            sheet.warnings.push(problems::doubtful_terminator(range));
        }
        for draft in &mut sheet.drafts {
            if !is_closed(draft, dialect) {
                continue;
            }
            if let Some(mut last) = draft.body.pop()
                && last.text == ";"
                && own.unwrap_or(shared) == Role::Literal
            {
                let warning = problems::final_semicolon(last.range.clone());
                sheet.warnings.push(warning);
                last.kind = Kind::Quoted(";".to_owned());
                last.gap = Gap::None;
                draft.body.push(last);
            }
        }
    }
}

fn role(drafts: &[&Draft], dialect: Dialect) -> Role {
    let mut before_last = drafts.iter().rev().skip(1);
    if before_last.all(|draft| is_closed(draft, dialect)) {
        Role::Terminator
    } else {
        Role::Literal
    }
}

fn is_closed(draft: &Draft, dialect: Dialect) -> bool {
    draft
        .body
        .last()
        .is_some_and(|last| last.text == ";" || (last.text == "." && dialect == Dialect::Ebnf))
}

/// A final `;` that is set off just as an earlier one, which is surely a symbol:
/// `S -> for ( E ; E ; E ) S | E ;`.
fn doubtful_semicolon(draft: &Draft) -> Option<Range<usize>> {
    let [earlier @ .., before, last] = &draft.body[..] else { return None };
    let is_doubtful = (last.text, last.gap) == (";", Gap::Space)
        && before.text != ";"
        && earlier.iter().any(|t| (t.text, t.gap) == (";", Gap::Space));
    is_doubtful.then(|| last.range.clone())
}
