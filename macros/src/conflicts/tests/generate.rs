//! Random grammars, and the edits that a reader of a fix would make to them.

use crate::testing::Random;

const NAMES: [&str; 4] = ["S", "A", "B", "C"];
const LETTERS: [&str; 4] = ["a", "b", "c", "d"];

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Tokens,
    Text,
    EbnfText,
}

#[derive(Clone)]
pub struct Draft {
    notation: Notation,
    /// Attributes for the whole grammar, or for its string.
    pub attributes: String,
    rules: Vec<String>,
    /// Rules in the token notation, after the string.
    moved: String,
}

struct Generator<'a> {
    random: &'a mut Random,
    notation: Notation,
    rules: usize,
    /// What stands round a literal.
    quote: &'static str,
}

impl Draft {
    pub fn random(random: &mut Random) -> Self {
        let notation = *random.pick(&[Notation::Tokens, Notation::Text, Notation::EbnfText]);
        let rules = 1 + random.below(NAMES.len());
        let (quote, end) = match notation {
            Notation::Tokens => ("\"", ";"),
            _ => (*random.pick(&["", "", "'", "\\\""]), *random.pick(&["", ";"])),
        };
        let mut generator = Generator { random, notation, rules, quote };
        let rule = |name| format!("{name} -> {}{end}", generator.alternatives(0));
        Self {
            notation,
            attributes: String::new(),
            moved: String::new(),
            rules: NAMES[..rules].iter().map(rule).collect(),
        }
    }

    pub fn source(&self) -> String {
        let attributes = &self.attributes;
        let rules = self.rules.join("\n");
        let moved = &self.moved;
        match self.notation {
            Notation::Tokens => format!("{attributes} {rules}"),
            Notation::Text => format!("{attributes} \"{rules}\" {moved}"),
            Notation::EbnfText => format!("#![ebnf] {attributes} \"{rules}\" {moved}"),
        }
    }

    /// Does what a `help:` says, going by its text alone. `None` if the text cannot say where.
    pub fn follow(&self, help: &str, rule: &str) -> Option<Self> {
        let mut lines = help.lines();
        let sentence = lines.next()?;
        let block: Vec<_> = lines.map(|line| line.trim().to_owned()).collect();
        let quoted: Vec<_> = sentence.split('`').skip(1).step_by(2).collect();
        let mut new = self.clone();
        let rule = self.position(rule);
        let removed = sentence.split_once("and remove").map_or("", |parts| parts.1);
        if sentence.contains("#![rewrite]") {
            new.attributes.insert_str(0, "#![rewrite] ");
        } else if sentence.contains("out of the text") {
            new.moved += &block[0];
            new.rules.remove(rule);
            return Some(new);
        } else if sentence.contains("look further ahead")
            || sentence.contains("wherever the input")
            || sentence.contains("string of its own")
            || sentence.starts_with("remove")
        {
            return None;
        } else if sentence.contains("put this before") {
            new.put_before(&block[0], quoted[0]);
        } else if let Some(at) = quoted
            .iter()
            .position(|quote| quote.starts_with('#'))
            .filter(|_| sentence.contains("put `"))
        {
            for name in quoted[at + 1..].iter() {
                new.put_before(quoted[at], name);
            }
        } else if sentence.contains("in place of") {
            let [(at, old)] = self.rules[rule].match_indices(quoted[1]).collect::<Vec<_>>()[..]
            else {
                return None;
            };
            new.rules[rule].replace_range(at..at + old.len(), quoted[0]);
        } else if sentence.starts_with("for the same language") {
            new.rules[self.position(quoted[0])] = block.join("\n");
        } else {
            return None;
        }
        new.rules.retain(|rule| !removed.contains(&format!("`{}`", &rule[..1])));
        Some(new)
    }

    fn position(&self, name: &str) -> usize {
        self.rules.iter().position(|rule| rule.starts_with(name)).expect("a rule of the grammar")
    }

    fn put_before(&mut self, attribute: &str, rule: &str) {
        if self.notation == Notation::Tokens {
            let at = self.position(rule);
            self.rules[at].insert_str(0, attribute);
        } else {
            self.attributes += attribute;
        }
    }
}

impl Generator<'_> {
    fn alternatives(&mut self, depth: usize) -> String {
        let count = 1 + self.random.below(3 - depth);
        (0..count).map(|_| self.sequence(depth)).collect::<Vec<_>>().join(" | ")
    }

    fn sequence(&mut self, depth: usize) -> String {
        match *self.random.pick(&[0, 1, 1, 2, 2, 2, 3, 3]) {
            0 if depth == 0 && self.notation == Notation::Tokens => "()".to_owned(),
            0 if depth == 0 => "ε".to_owned(),
            length => (0..length.max(1)).map(|_| self.element(depth)).collect::<Vec<_>>().join(" "),
        }
    }

    fn element(&mut self, depth: usize) -> String {
        if self.notation == Notation::Text || depth > 0 || self.random.below(4) > 0 {
            return self.symbol();
        }
        if self.notation == Notation::EbnfText {
            let (open, close) = *self.random.pick(&[('[', ']'), ('{', '}'), ('(', ')')]);
            return format!("{open} {} {close}", self.alternatives(1));
        }
        let operand = match self.random.below(2) {
            0 => self.symbol(),
            _ => format!("({})", self.alternatives(1)),
        };
        operand
            + *self.random.pick(&["?", "?", "*", "*", "+", "", "{1,2}", "+ % \"a\"", "* %% \"b\""])
    }

    fn symbol(&mut self) -> String {
        match self.random.below(3) {
            0 => (*self.random.pick(&NAMES[..self.rules])).to_owned(),
            _ => format!("{0}{1}{0}", self.quote, self.random.pick(&LETTERS)),
        }
    }
}
