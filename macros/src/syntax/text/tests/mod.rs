//! Readings are compared as text, in the form that `show` gives.

mod dialects;
mod files;
mod fixes;
mod imports;
mod printed;
mod readings;
mod surroundings;

use super::model::Problem;
use super::{Alternative, Count, Dialect, Parsed, Settings, Symbol, SymbolKind, parse, spell_name};

/// Rules on one line, with every literal in single quotes.
pub fn show(parsed: &[Parsed]) -> String {
    let rules = parsed.iter().flat_map(|parsed| &parsed.rules);
    let rules = rules.map(|rule| format!("{}: {}", rule.name, show_all(&rule.alternatives)));
    rules.collect::<Vec<_>>().join("; ")
}

fn show_all(alternatives: &[Alternative]) -> String {
    let symbol = |symbol: &Symbol| match &symbol.kind {
        SymbolKind::Name(name) => spell_name(name),
        SymbolKind::Literal(text) => format!("'{text}'"),
        SymbolKind::Group(inner) => format!("({})", show_all(inner)),
        SymbolKind::Repeat(inner, count) => show_repeat(&show_all(inner), *count),
    };
    let alternative = |a: &Alternative| a.symbols.iter().map(symbol).collect::<Vec<_>>().join(" ");
    alternatives.iter().map(alternative).collect::<Vec<_>>().join("|")
}

fn show_repeat(inner: &str, count: Count) -> String {
    match count {
        Count::OPTIONAL => format!("[{inner}]"),
        Count::ANY => format!("{{{inner}}}"),
        Count { min, max: None } => format!("{{{inner}}}{min}.."),
        Count { min, max: Some(max) } => format!("{{{inner}}}{min}..{max}"),
    }
}

fn read(source: &str, dialect: Dialect) -> Parsed {
    parse(&[source], &Settings { dialect, ..Settings::default() }).remove(0)
}

/// Each source is read as expected, and with no error or warning.
#[track_caller]
fn check(dialect: Dialect, cases: &[(&str, &str)]) {
    let mut failures = Vec::new();
    for (source, expected) in cases {
        let parsed = read(source, dialect);
        let problems = parsed.problems.clone();
        let found = show(&[parsed]);
        if found != *expected || !problems.errors.is_empty() || !problems.warnings.is_empty() {
            failures
                .push(format!("{source:?}\n  gives {found}\n  not   {expected}\n  {problems:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[track_caller]
fn check_problem(source: &str, problems: &[Problem], marked: &str, words: &str) {
    assert_eq!(problems.len(), 1, "{source}: {problems:?}");
    assert_eq!(&source[problems[0].range.clone()], marked, "{source}");
    assert!(problems[0].message.contains(words), "{problems:?}");
}

/// A text and its attributes, as a user edits them.
#[derive(Clone, Debug)]
struct Attempt {
    source: String,
    settings: Settings,
}

impl Attempt {
    fn new(source: &str, dialect: Dialect) -> Self {
        Self { source: source.to_owned(), settings: Settings { dialect, ..Settings::default() } }
    }

    fn read(&self) -> Parsed {
        parse(&[&self.source], &self.settings).remove(0)
    }

    /// What comes of each fix that the message offers, in its order, taken at its word.
    fn fixes(&self, problem: &Problem) -> Vec<Self> {
        let Problem { message, range } = problem;
        let edited = |text: &str| {
            let mut attempt = self.clone();
            attempt.source.replace_range(range.clone(), text);
            attempt
        };
        let mut fixes = Vec::new();
        for (at, _) in message.char_indices() {
            let rest = &message[at..];
            let quoted = |verb: &str| rest.strip_prefix(verb)?.split('`').next();
            if let Some(text) = quoted("write `") {
                fixes.push(edited(text));
            } else if let Some(attribute) = quoted("add `") {
                fixes.push(self.with_attribute(attribute));
            } else if rest.starts_with("remove it") {
                fixes.push(edited(""));
            } else if rest.starts_with("start the line with `//`") {
                fixes.push(edited(&format!("// {}", &self.source[range.clone()])));
            } else if rest.starts_with("indent the line") {
                fixes.push(edited(&format!("    {}", &self.source[range.clone()])));
            }
        }
        fixes
    }

    fn with_attribute(&self, attribute: &str) -> Self {
        let mut attempt = self.clone();
        let argument = |name: &str| attribute.strip_prefix(name)?.strip_suffix(")]");
        if let Some(spelling) = argument("#![empty(") {
            attempt.settings.empty.push(spelling.trim_matches('"').to_owned());
        } else if let Some(name) = argument("#![start(") {
            attempt.settings.start = Some(name.trim_matches('"').to_owned());
        } else {
            let mut dialects = [Dialect::Ebnf, Dialect::Iso, Dialect::W3c].into_iter();
            attempt.settings.dialect =
                dialects.find(|it| it.attribute() == attribute).expect(attribute);
        }
        attempt
    }
}
