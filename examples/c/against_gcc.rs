//! Compares verdicts with GCC, on preprocessed files that you supply and on damaged copies:
//! `C_FILES=DIR cargo test --release --example c -- --ignored --nocapture`.
//!
//! GCC also checks names and types. So what the example rejects GCC must reject, and in what the
//! example accepts GCC must find no error of syntax.

#[path = "../../tests/src/random.rs"]
mod random;

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use ll1::Error;
use random::Random;

use super::tests::{INVALID, SCOPED, VALID, after_typedef};
use super::*;

const COPIES: usize = 40;
const WORDS: &str = r#"typedef static const int unsigned void struct enum sizeof if else for while
    do switch case default goto return break size_t x 1 08 1.5 'c' "s" ( ) [ ] { } ; : , . -> ... ?
    = += * & - ++ < && ! ' " \"#;
/// What the messages of GCC's lexer and parser have in them.
const SYNTAX: [&str; 7] = [
    "expected ",
    "stray ",
    "missing terminating",
    "invalid suffix",
    "invalid digit",
    "without a previous",
    "empty enum",
];
/// Those of GCC that the example leaves out, since they would hide a lost `}` or `)`.
const EXTENSIONS: [&str; 2] =
    ["forbids nested functions", "forbids forward parameter declarations"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Agreement {
    BothAccept,
    BothReject,
    /// The example accepts it, and GCC objects only to its meaning.
    WrongMeaning,
    /// GCC accepts it, with one of the [`EXTENSIONS`].
    Extension,
}

/// The verdicts on a text, or else how they differ. GCC reads it from the file `copy`.
fn compare(text: &[u8], copy: &Path) -> Result<Agreement, String> {
    std::fs::write(copy, text).unwrap();
    let mut gcc = Command::new("gcc");
    gcc.args(["-std=c11", "-fsyntax-only", "-pedantic", "-fdiagnostics-plain-output"])
        .env("LC_ALL", "C");
    // A later error may only follow from the first.
    gcc.arg("-fmax-errors=1");
    let theirs = gcc.arg(copy).output().expect("gcc should run");
    let messages = String::from_utf8_lossy(&theirs.stderr);
    let first = messages.lines().find_map(|line| line.split_once(" error: "));
    let first = first.map_or("", |(_, message)| message);
    let is_syntax = SYNTAX.iter().any(|words| first.contains(words));
    match (check(text, Output::Quiet), theirs.status.success()) {
        (Ok(_), true) => Ok(Agreement::BothAccept),
        (Err(_), false) => Ok(Agreement::BothReject),
        (Ok(_), false) if !is_syntax => Ok(Agreement::WrongMeaning),
        (Ok(_), false) => Err(format!("only GCC rejects it: {first}")),
        (Err(_), true) if EXTENSIONS.iter().any(|words| messages.contains(words)) => {
            Ok(Agreement::Extension)
        }
        (Err(errors), true) => Err(format!("only GCC accepts it: {}", errors[0])),
    }
}

/// The indices of the tokens, in a list for each rule, so that rare rules get their share of damage.
/// Attributes get none, since GCC passes over a stray word in them.
fn by_rule(tokens: &[ll1::Token]) -> Vec<Vec<usize>> {
    let mut lists: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, token) in tokens.iter().enumerate() {
        if token.parent().ancestors().take(3).all(|node| node.name() != "Attribute") {
            lists.entry(token.parent().name()).or_default().push(index);
        }
    }
    lists.into_values().collect()
}

/// Deletes, inserts or replaces one token. Also gives the text around the place.
fn damaged(
    text: &str,
    tokens: &[ll1::Token],
    index: usize,
    random: &mut Random,
) -> (String, String) {
    let span = tokens[index].span();
    let word = *random.pick(&Vec::from_iter(WORDS.split_whitespace()));
    let (word, end) = *random.pick(&[("", span.end), (word, span.start), (word, span.end)]);
    let between = |from, to| format!("{} {word} {}", &text[from..span.start], &text[end..to]);
    let near_start = tokens[index.saturating_sub(10)].span().start;
    let near_end = tokens[(index + 10).min(tokens.len() - 1)].span().end;
    (between(0, text.len()), between(near_start, near_end))
}

fn scratch_file(name: &str) -> std::path::PathBuf {
    std::env::temp_dir().join(format!("ll1-{name}-{}.i", std::process::id()))
}

#[test]
#[ignore = "needs gcc"]
fn gcc_confirms_the_cases_of_the_other_tests() {
    let copy = scratch_file("case");
    let verdict = |text| compare(after_typedef(text).as_bytes(), &copy);
    for text in SCOPED.iter().chain(VALID) {
        assert_eq!(verdict(text), Ok(Agreement::BothAccept), "{text}");
    }
    for text in INVALID {
        assert_eq!(verdict(text), Ok(Agreement::BothReject), "{text}");
    }
    _ = std::fs::remove_file(copy);
}

#[test]
#[ignore = "needs gcc, and a folder of preprocessed files in C_FILES"]
fn agrees_with_gcc() {
    let folder = std::env::var_os("C_FILES").expect("C_FILES is not set");
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files = Vec::from_iter(entries.filter(|path| path.extension() == Some("i".as_ref())));
    files.sort();
    assert!(!files.is_empty(), "there is no `.i` file in C_FILES");
    let copy = scratch_file("damaged");
    let random = &mut Random(1);
    let mut lines = 0;
    let mut counts = BTreeMap::new();
    let mut differences = Vec::new();
    for file in &files {
        let bytes = std::fs::read(file).unwrap();
        assert_eq!(compare(&bytes, &copy), Ok(Agreement::BothAccept), "{file:?}");
        let text = digraphs::respell(&String::from_utf8_lossy(&bytes));
        lines += text.lines().filter(|line| !line.trim().is_empty()).count();
        let tree = grammar::parse(&text, &mut Scopes::new()).unwrap();
        let tokens = Vec::from_iter(tree.tokens().filter(|token| !token.is_trivia()));
        let lists = by_rule(&tokens);
        for _ in 0..COPIES.min(tokens.len()) {
            let list = random.pick(&lists);
            let (text, place) = damaged(&text, &tokens, *random.pick(list), random);
            let first = grammar::parse(&text, &mut Scopes::new()).err();
            let recovered = grammar::recover(&text, &mut Scopes::new());
            if recovered.errors.first().map(Error::span) != first.as_ref().map(Error::span) {
                differences.push(format!("{file:?}: `recover` differs on {first:?}\n{place}"));
            }
            match compare(text.as_bytes(), &copy) {
                Ok(agreement) => *counts.entry(agreement).or_insert(0) += 1,
                Err(difference) => differences.push(format!("{file:?}: {difference}\n{place}")),
            }
        }
    }
    _ = std::fs::remove_file(copy);
    println!("{} files of {lines} lines, and damaged copies: {counts:?}", files.len());
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
}
