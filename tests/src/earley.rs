//! An Earley recogniser, written for plainness. It shares nothing with the product.

use std::collections::BTreeSet;

/// A context-free grammar. The first production's name is the start, and a symbol without a
/// production is a terminal.
#[derive(Clone, Debug)]
pub struct Cfg {
    /// Each one's name and symbols.
    pub productions: Vec<(String, Vec<String>)>,
}

/// What became of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is a sentence.
    Accepted,
    /// No sentence starts with the tokens up to and including this one, or the input ends early.
    Rejected {
        /// The index of that token.
        at: usize,
        /// The terminals that could have stood there, with `$` for the end.
        expected: BTreeSet<String>,
    },
}

/// A production, how much of it is read, and where it began.
type Item = (usize, usize, usize);

impl Cfg {
    /// Reads `S -> a S | ; T -> b`, with spaces round every symbol. Write `';'` and `'|'` in quotes.
    pub fn new(text: &str) -> Self {
        let words: Vec<_> = text.split_whitespace().collect();
        let mut productions = Vec::new();
        for rule in words.split(|word| *word == ";").filter(|rule| !rule.is_empty()) {
            assert_eq!(rule[1], "->");
            for symbols in rule[2..].split(|word| *word == "|") {
                let unquote = |word: &&str| {
                    word.strip_prefix('\'').map_or(*word, |w| &w[..w.len() - 1]).to_owned()
                };
                productions.push((rule[0].to_owned(), symbols.iter().map(unquote).collect()));
            }
        }
        Self { productions }
    }

    /// Whether the symbol has a production.
    pub fn is_rule(&self, symbol: &str) -> bool {
        self.productions.iter().any(|(name, _)| name == symbol)
    }

    /// Whether the tokens are a sentence.
    pub fn accepts(&self, tokens: &[impl AsRef<str>]) -> bool {
        self.recognise(tokens) == Verdict::Accepted
    }

    /// The place and the expected set are exact if every rule derives some sentence.
    pub fn recognise(&self, tokens: &[impl AsRef<str>]) -> Verdict {
        let start = &self.productions[0].0;
        let mut charts = vec![self.predict(start, 0).collect::<BTreeSet<_>>()];
        loop {
            let at = charts.len() - 1;
            self.close(&mut charts);
            let next = charts[at].iter().filter_map(|&item| self.next(item));
            let mut expected: BTreeSet<_> =
                next.filter(|s| !self.is_rule(s)).map(str::to_owned).collect();
            let is_whole = |&item: &Item| {
                item.2 == 0 && self.next(item).is_none() && self.productions[item.0].0 == *start
            };
            let is_sentence = charts[at].iter().any(is_whole);
            match tokens.get(at).map(AsRef::as_ref) {
                None if is_sentence => return Verdict::Accepted,
                Some(token) if expected.contains(token) => {
                    charts.push(self.advance(&charts[at], token))
                }
                _ => {
                    expected.extend(is_sentence.then(|| "$".to_owned()));
                    return Verdict::Rejected { at, expected };
                }
            }
        }
    }

    /// Each terminal that can come after these tokens, with the smallest rule that holds both it and
    /// the last of them. At either end of the input that is the start rule, and the end is `$`.
    pub fn continuations(&self, tokens: &[impl AsRef<str>]) -> BTreeSet<(String, String)> {
        let start = &self.productions[0].0;
        let mut charts = vec![self.predict(start, 0).collect::<BTreeSet<_>>()];
        self.close(&mut charts);
        for (at, token) in tokens.iter().enumerate() {
            charts.push(self.advance(&charts[at], token.as_ref()));
            self.close(&mut charts);
        }
        let at = tokens.len();
        let mut found = BTreeSet::new();
        for &item in charts[at].iter().filter(|item| at == 0 || item.2 < at) {
            let name = &self.productions[item.0].0;
            let owner = if at == 0 { start } else { name };
            match self.next(item) {
                Some(symbol) => {
                    found.extend(self.first(symbol).into_iter().map(|t| (t, owner.clone())))
                }
                None if item.2 == 0 && name == start => {
                    _ = found.insert(("$".to_owned(), start.clone()))
                }
                None => {}
            }
        }
        found
    }

    fn first(&self, symbol: &str) -> BTreeSet<String> {
        let mut charts = [self.predict(symbol, 0).collect::<BTreeSet<_>>()];
        self.close(&mut charts);
        let symbols = charts[0].iter().filter_map(|&item| self.next(item)).chain([symbol]);
        symbols.filter(|symbol| !self.is_rule(symbol)).map(str::to_owned).collect()
    }

    /// Predicts and completes in the last chart until nothing is new.
    fn close(&self, charts: &mut [BTreeSet<Item>]) {
        let at = charts.len() - 1;
        loop {
            let mut grown = charts[at].clone();
            for &item in &charts[at] {
                match self.next(item) {
                    Some(symbol) => grown.extend(self.predict(symbol, at)),
                    None => {
                        grown.extend(self.advance(&charts[item.2], &self.productions[item.0].0))
                    }
                }
            }
            if grown.len() == charts[at].len() {
                return;
            }
            charts[at] = grown;
        }
    }

    fn next(&self, (production, dot, _): Item) -> Option<&str> {
        self.productions[production].1.get(dot).map(String::as_str)
    }

    fn predict(&self, symbol: &str, at: usize) -> impl Iterator<Item = Item> {
        (0..self.productions.len())
            .filter(move |&p| self.productions[p].0 == symbol)
            .map(move |p| (p, 0, at))
    }

    fn advance(&self, chart: &BTreeSet<Item>, symbol: &str) -> BTreeSet<Item> {
        let waiting = chart.iter().filter(|&&item| self.next(item) == Some(symbol));
        waiting.map(|&(production, dot, origin)| (production, dot + 1, origin)).collect()
    }
}

#[test]
fn knows_balanced_brackets() {
    let cfg = Cfg::new("S -> S ( S ) |");
    assert!(cfg.accepts(&["(", "(", ")", ")", "(", ")"]));
    let expected = BTreeSet::from(["$".to_owned(), "(".to_owned()]);
    assert_eq!(cfg.recognise(&["(", ")", ")"]), Verdict::Rejected { at: 2, expected });
}
