//! The mistakes that people make, and how often a repair gives back what was written.

use std::ops::Range;

use ll1::{Terminal, Tree, Visit};
use ll1_benches::seeded::Random;

use crate::damage::Damage;
use crate::languages::Language;

const COPIES: usize = 1000;
const CLOSERS: [&str; 4] = ["}", ")", "]", "end"];
const SEPARATORS: [&str; 2] = [",", ";"];

/// A literal of a valid document.
struct Literal<'a> {
    text: &'a str,
    span: Range<usize>,
    /// As the grammar spells it.
    spelling: &'static str,
}

/// Makes the mistake at a literal, if it is one where the mistake can be made.
type Mistake = fn(&Literal, &mut Random) -> Option<Damage>;

const MISTAKES: [(&str, Mistake); 5] = [
    ("misspelt keyword", misspell),
    ("lost closer that starts a line", |literal, _| lose(literal, &CLOSERS, starts_line(literal))),
    ("lost closer within a line", |literal, _| lose(literal, &CLOSERS, !starts_line(literal))),
    ("lost `,` or `;` at a line's end", |literal, _| {
        lose(literal, &SEPARATORS, ends_line(literal))
    }),
    ("stray separator", add_separator),
];

fn starts_line(literal: &Literal) -> bool {
    literal.text[..literal.span.start].trim_end_matches([' ', '\t']).ends_with('\n')
}

fn ends_line(literal: &Literal) -> bool {
    literal.text[literal.span.end..].starts_with(['\r', '\n'])
}

/// Swaps two letters, or drops, doubles or changes one, or changes the case of the first.
fn misspell(literal: &Literal, random: &mut Random) -> Option<Damage> {
    let mut word = literal.text.as_bytes()[literal.span.clone()].to_vec();
    if word.len() < 2 || !word.iter().all(u8::is_ascii_alphabetic) {
        return None;
    }
    let at = random.within(0..=word.len() as u64 - 1) as usize;
    match random.within(0..=4) {
        0 => word.swap(at.max(1) - 1, at.max(1)),
        1 => _ = word.remove(at),
        2 => word.insert(at, word[at]),
        3 => word[at] = (word[at] & 0x60) + random.within(1..=26) as u8,
        _ => word[0] ^= 0x20,
    }
    Some(Damage { span: literal.span.clone(), text: String::from_utf8(word).ok()? })
}

fn lose(literal: &Literal, spellings: &[&str], is_in_place: bool) -> Option<Damage> {
    let is_lost = is_in_place && spellings.contains(&literal.spelling);
    // The space after a closer goes with it, as in `} else`. Else one keeps the neighbours apart.
    let has_space = starts_line(literal) && literal.text[literal.span.end..].starts_with(' ');
    let span = literal.span.start..literal.span.end + usize::from(has_space);
    is_lost.then(|| Damage { span, text: if starts_line(literal) { "" } else { " " }.to_owned() })
}

/// Doubles a separator, or puts a comma before a closing bracket.
fn add_separator(literal: &Literal, _: &mut Random) -> Option<Damage> {
    let text = match literal.spelling {
        "," | ";" => literal.spelling,
        ")" | "]" | "}" => ",",
        _ => return None,
    };
    let end = literal.text[..literal.span.start].trim_end().len();
    Some(Damage { span: end..end, text: text.to_owned() })
}

/// Every literal of every valid text is equally likely. Copies that are still valid are left out.
pub fn print_rows(language: &Language, texts: &[String]) {
    let parsed = texts.iter().map(|text| (language.recover)(text));
    let trees: Vec<_> = parsed.filter(|p| p.errors.is_empty()).map(|p| p.tree).collect();
    for (name, mistake) in MISTAKES {
        let random = &mut Random::new(4);
        let mut all = Vec::new();
        for tree in &trees {
            for token in tree.tokens() {
                let Some(spelling) = token.terminal().and_then(|t| t.literal()) else { continue };
                let literal = Literal { text: tree.input(), span: token.span(), spelling };
                all.extend(mistake(&literal, random).map(|damage| (tree, damage)));
            }
        }
        let (mut invalid, mut single, mut put_back) = (0, 0, 0);
        for _ in 0..COPIES.min(all.len()) {
            let (tree, damage) = all.swap_remove(random.within(0..=all.len() as u64 - 1) as usize);
            let mut text = tree.input().to_owned();
            text.replace_range(damage.span, &damage.text);
            let recovered = (language.recover)(&text);
            if !recovered.errors.is_empty() {
                invalid += 1;
                single += u32::from(recovered.errors.len() == 1);
                put_back += u32::from(terminals(&recovered.tree) == terminals(tree));
            }
        }
        if invalid > 0 {
            let share = |count| 100.0 * f64::from(count) / f64::from(invalid);
            let shares = format!("{:.1}% | {:.1}%", share(single), share(put_back));
            println!("| {} | {name} | {invalid} | {shares} |", language.name);
        }
    }
}

/// Those of the repaired text: with what was made up, and without what was skipped.
fn terminals(tree: &Tree) -> Vec<Terminal> {
    let terminal = |visit| match visit {
        Visit::Token(token) if !token.is_skipped() => token.terminal(),
        _ => None,
    };
    tree.root().walk().filter_map(terminal).collect()
}
