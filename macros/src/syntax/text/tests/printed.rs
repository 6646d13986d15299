//! A random grammar, printed in a random style, is read back as it was.
//!
//! If not, there is a warning, and the fixes that the warnings offer lead to the grammar.

use super::{Attempt, show, show_repeat};
use crate::syntax::text::{Count, Dialect};
use crate::testing::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    Spaced,
    Unspaced,
    /// Spaces, except beside brackets and commas.
    Mixed,
    Angles,
    Yacc,
    Wirth,
    Iso,
    W3c,
    Antlr,
    Python,
}

use Style::*;

const STYLES: [Style; 10] = [Spaced, Unspaced, Mixed, Angles, Yacc, Wirth, Iso, W3c, Antlr, Python];
const REMARKS: [&str; 4] = ["the first rule", "see chapter two", "don't change this", "语法规则"];

enum Part {
    Rule(&'static str),
    Terminal(&'static str),
    Repeat(Vec<Vec<Part>>, Count),
}

struct Printer {
    style: Style,
    random: Random,
    names: &'static [&'static str],
    empty: &'static str,
    comment_sign: &'static str,
}

impl Style {
    fn is_bare(self) -> bool {
        matches!(self, Spaced | Unspaced | Mixed | Angles)
    }

    fn dialect(self) -> Dialect {
        match self {
            Wirth => Dialect::Ebnf,
            Iso => Dialect::Iso,
            W3c => Dialect::W3c,
            _ => Dialect::Bnf,
        }
    }
}

impl Printer {
    fn new(seed: u64) -> Self {
        let mut random = Random(seed);
        let style = STYLES[seed as usize % STYLES.len()];
        let names: &[&str] = match style {
            Spaced | Unspaced | Mixed => &["S", "A", "B'", "T"],
            Angles | Iso => &["program", "item list", "item", "tail"],
            _ => &["program", "item_list", "item", "tail"],
        };
        let empty = match style {
            Yacc => *random.pick(&["", "%empty", "/* empty */"]),
            _ if style.is_bare() => *random.pick(&["ε", "EPSILON", "λ", "eps", "#", "@", "null"]),
            _ => "",
        };
        let comment_sign = match style {
            Iso | Wirth => "(*",
            W3c | Yacc => "/*",
            Antlr => *random.pick(&["//", "/*"]),
            Python => "#",
            _ => *random.pick(&["//", "#", "%", "--", ";;", "/*", "(*"]),
        };
        Self { style, random, names, empty, comment_sign }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *self.random.pick(items)
    }

    fn alternatives(&mut self, depth: usize) -> Vec<Vec<Part>> {
        let mut alternatives = Vec::new();
        for _ in 0..=self.random.below(3) {
            alternatives.push((0..=self.random.below(3)).map(|_| self.part(depth)).collect());
        }
        if depth == 0 && self.random.below(3) == 0 {
            alternatives.push(Vec::new());
        }
        alternatives
    }

    fn part(&mut self, depth: usize) -> Part {
        let terminals: &[&str] = match self.style {
            Unspaced => &["a", "b", "c", "+", "*", "(", ")"],
            Spaced | Angles => &["a", "id", "if", "+", "*", "(", ")", ",", ":=", "%", "[", "]"],
            Mixed => &["a", "id", "+", "(", ")", ","],
            _ => &["a", "id", "+", "*", "(", ",", "|", ";", "#", "//", "{", "(*", "?"],
        };
        let has_operators = !self.style.is_bare() && self.style != Yacc;
        match self.random.below(6) {
            0 if has_operators && depth < 2 => {
                let count = self.pick(&[Count::OPTIONAL, Count::ANY, Count::SOME]);
                Part::Repeat(self.alternatives(depth + 1), count)
            }
            0..=2 => Part::Rule(self.pick(self.names)),
            _ => Part::Terminal(self.pick(terminals)),
        }
    }

    fn name(&self, name: &str) -> String {
        if self.style == Angles { format!("<{name}>") } else { name.to_owned() }
    }

    fn sequence(&mut self, parts: &[Part]) -> String {
        let mut text = String::new();
        let mut last = String::new();
        for part in parts {
            let next = self.print_part(part);
            // Punctuation that touches other punctuation would be another literal.
            let is_tight = [(&last, &next), (&next, &last)].iter().any(|(mark, word)| {
                ["(", ")", ","].contains(&mark.as_str()) && word.starts_with(char::is_alphabetic)
            });
            text += match self.style {
                _ if text.is_empty() => "",
                Unspaced => "",
                Mixed if is_tight && self.random.below(2) == 0 => "",
                Iso => self.pick(&[", ", " , "]),
                _ => " ",
            };
            text += &next;
            last = next;
        }
        if parts.is_empty() { self.empty.to_owned() } else { text }
    }

    fn print_part(&mut self, part: &Part) -> String {
        let (inner, count) = match part {
            Part::Rule(name) => return self.name(name),
            Part::Terminal(text) if self.style.is_bare() => return (*text).to_owned(),
            Part::Terminal(text) if matches!(self.style, Wirth | Iso) => {
                return format!("\"{text}\"");
            }
            Part::Terminal(text) => return format!("'{text}'"),
            Part::Repeat(inner, count) => (inner, *count),
        };
        let is_single =
            matches!(&inner[..], [only] if matches!(only[..], [Part::Rule(_) | Part::Terminal(_)]));
        let inner = inner.iter().map(|parts| self.sequence(parts)).collect::<Vec<_>>().join(" | ");
        let operand = if is_single { inner.clone() } else { format!("({inner})") };
        match (self.style, count) {
            (Wirth | Iso | Python, Count::OPTIONAL) => format!("[{inner}]"),
            (Wirth | Iso, Count::ANY) => format!("{{ {inner} }}"),
            (Wirth, _) => format!("{{ {inner} }}+"),
            (Iso, _) => format!("{{ {inner} }}-"),
            (_, Count::OPTIONAL) => operand + "?",
            (_, Count::ANY) => operand + "*",
            _ => operand + "+",
        }
    }

    fn comment(&mut self) -> String {
        let remark = self.pick(&REMARKS);
        match self.comment_sign {
            "/*" => format!("/* {remark} */"),
            "(*" => format!("(* {remark} *)"),
            sign => format!("{sign} {remark}"),
        }
    }

    /// The text, and its reading in the form of `show`.
    fn grammar(&mut self) -> (String, String) {
        let arrow = match self.style {
            Unspaced => self.pick(&["→", "->", "::="]),
            Spaced | Mixed => self.pick(&[" → ", " -> ", " ::= ", " --> "]),
            Angles | W3c => " ::= ",
            Wirth | Iso => " = ",
            Yacc | Antlr => self.pick(&[" : ", "\n    : "]),
            Python => ": ",
        };
        let end = match self.style {
            Wirth => " .",
            Iso | Yacc | Antlr => " ;",
            _ => "",
        };
        let mut rules = Vec::new();
        let mut readings = Vec::new();
        for (index, name) in self.names.iter().enumerate() {
            let alternatives = self.alternatives(0);
            readings.push(format!("{name}: {}", reading(&alternatives)));
            let bar = if self.style == Unspaced { "|" } else { self.pick(&[" | ", "\n    | "]) };
            let body: Vec<_> = alternatives.iter().map(|parts| self.sequence(parts)).collect();
            let number =
                if self.style == W3c { format!("[{}] ", index + 1) } else { String::new() };
            let rule = format!("{number}{}{arrow}{}{end}", self.name(name), body.join(bar));
            rules.push(match self.random.below(6) {
                0 => format!("{}\n{rule}", self.comment()),
                1 => format!("{rule}  {}", self.comment()),
                2 => format!("\nSome more rules\n\n{rule}"),
                _ => rule,
            });
        }
        if self.style.is_bare() && self.random.below(3) == 0 {
            let start = rules.remove(0);
            rules.insert(1 + self.random.below(3), start);
            rules.insert(
                0,
                format!("{}[{}]:", self.pick(&["G", "文法G"]), self.name(self.names[0])),
            );
        }
        let text = rules.join("\n") + self.pick(&["", "\n", "\n\nend\n"]);
        (text.replace('\n', self.pick(&["\n", "\r\n", "\r"])), readings.join("; "))
    }
}

fn reading(alternatives: &[Vec<Part>]) -> String {
    let part = |part: &Part| match part {
        Part::Rule(name) if name.contains(' ') => format!("<{name}>"),
        Part::Rule(name) => (*name).to_owned(),
        Part::Terminal(text) => format!("'{text}'"),
        Part::Repeat(inner, count) => show_repeat(&reading(inner), *count),
    };
    let sequence = |parts: &Vec<Part>| parts.iter().map(part).collect::<Vec<_>>().join(" ");
    alternatives.iter().map(sequence).collect::<Vec<_>>().join("|")
}

/// Whether at most `steps` fixes, each for the first problem, give `meant` without a word.
fn can_be_fixed(attempt: &Attempt, meant: &str, steps: usize) -> bool {
    let parsed = attempt.read();
    let problems = parsed.problems.clone();
    match problems.errors.first().or(problems.warnings.first()) {
        None => show(&[parsed]) == meant,
        Some(problem) => {
            steps > 0
                && attempt.fixes(problem).iter().any(|fixed| can_be_fixed(fixed, meant, steps - 1))
        }
    }
}

#[test]
fn printed_grammars_read_back() {
    let rounds = std::env::var("LL1_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap());
    let mut quiet = 0;
    let mut failures = Vec::new();
    for seed in 0..rounds {
        let mut printer = Printer::new(seed);
        let (text, meant) = printer.grammar();
        let attempt = Attempt::new(&text, printer.style.dialect());
        if can_be_fixed(&attempt, &meant, 0) {
            quiet += 1;
        } else if !can_be_fixed(&attempt, &meant, 8) {
            let parsed = attempt.read();
            let problems = parsed.problems.clone();
            let text = text.replace("\r\n", "\n").replace('\r', "\n");
            let found = show(&[parsed]);
            failures
                .push(format!("seed {seed}\n{text}\nmeant {meant}\nfound {found}\n{problems:?}"));
        }
    }
    let count = failures.len();
    assert!(count == 0, "{count} were misread:\n{}", failures[..count.min(8)].join("\n\n"));
    // Warning about everything would pass the loop.
    assert!(quiet * 4 > rounds * 3, "only {quiet} of {rounds} were read without a warning");
}

#[test]
fn a_missing_attribute_is_named() {
    for seed in 0..500 {
        let mut printer = Printer::new(seed);
        let (text, meant) = printer.grammar();
        if printer.style.dialect() != Dialect::Bnf {
            let attempt = Attempt::new(&text, Dialect::Bnf);
            let parsed = attempt.read();
            let problems = parsed.problems.clone();
            let messages: Vec<_> = problems.errors.iter().chain(&problems.warnings).collect();
            let is_named = messages.iter().any(|problem| problem.message.contains("#![ebnf"));
            assert!(is_named || show(&[parsed]) == meant, "seed {seed}\n{text}\n{messages:?}");
        }
    }
}
