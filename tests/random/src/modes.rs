//! Grammars with contextual terminals and tight rules, against a naive reference: it asks Earley's
//! recogniser what can come next, and tries the patterns one by one.

use std::collections::BTreeSet;
use std::ops::Range;

use ll1::{Error, ErrorKind, Grammar, Recovered, Tree};
use ll1_tests::munch::Munch;

use crate::Random;
use crate::backends::on_both;
use crate::earley::Cfg;
use crate::parsers::{Show, join, node};
use crate::sample::{LETTERS, Sample};
use crate::vocabulary::{TERMINALS, TRIVIA, Vocabulary};

include!(concat!(env!("OUT_DIR"), "/modes.rs"));

const END: &str = "end of input";
const PIECES: [&str; 16] =
    [">", ">>", "=", "/", "//", "if", "x", "fa", "1", "-", "-2", "/b/", "!", " ", " ", "é"];

type Names = BTreeSet<&'static str>;
type Token = (&'static str, Range<usize>);

#[derive(Debug)]
enum Verdict {
    Accepted(Vec<Token>),
    /// The offset is that of the token, after any trivia.
    Rejected {
        at: usize,
        expected: Names,
    },
}

struct Reference {
    cfg: Cfg,
    vocabulary: Vocabulary,
    patterns: Munch,
}

impl Reference {
    fn new(seed: u64) -> Self {
        let sample = Sample::new(seed);
        let mut patterns = Munch::default();
        for (name, pattern) in TERMINALS {
            match pattern {
                Some(pattern) => patterns.pattern(name, pattern),
                None => patterns.literal(name),
            }
        }
        for pattern in TRIVIA {
            patterns.pattern(Munch::TRIVIA, pattern);
        }
        Self {
            cfg: sample.written(),
            vocabulary: Vocabulary::new(seed, sample.rules.len()),
            patterns,
        }
    }

    fn read(&self, text: &str) -> Verdict {
        let mut tokens: Vec<Token> = Vec::new();
        loop {
            let (tight, loose) = self.next(&tokens);
            let expected: Names = &tight | &loose;
            let end = tokens.last().map_or(0, |token| token.1.end);
            let mut at = end;
            if !loose.is_empty()
                && self.patterns.longest(text, at, &|name| tight.contains(name)).is_none()
            {
                while let Some((Munch::TRIVIA, trivia)) =
                    self.patterns.longest(text, at, &|name| !self.is_contextual(name))
                {
                    at = trivia.end;
                }
            }
            let allowed = if at == end { &expected } else { &loose };
            if at == text.len() && allowed.contains(END) {
                return Verdict::Accepted(tokens);
            }
            match self.token(text, at, allowed) {
                Some(token) if allowed.contains(token.0) => tokens.push(token),
                _ => return Verdict::Rejected { at, expected },
            }
        }
    }

    /// The terminals that can come next behind a tight gap, and those behind a loose one.
    fn next(&self, tokens: &[Token]) -> (Names, Names) {
        let letters: Vec<_> =
            tokens.iter().map(|token| LETTERS[index_of(token.0)].to_string()).collect();
        let mut tight = Names::new();
        let mut loose = Names::new();
        for (letter, owner) in self.cfg.continuations(&letters) {
            let index = LETTERS.iter().position(|it| it.to_string() == letter);
            // The parts of `R2` are called `R2.0.1` and so on.
            let rule: usize = owner[1..2].parse().unwrap();
            let set = if self.vocabulary.is_tight[rule] { &mut tight } else { &mut loose };
            set.insert(index.map_or(END, |index| TERMINALS[index].0));
        }
        (tight, loose)
    }

    fn token(&self, text: &str, at: usize, allowed: &Names) -> Option<Token> {
        let longest =
            |takes_part: &dyn Fn(&str) -> bool| self.patterns.longest(text, at, takes_part);
        if longest(&|name| self.is_contextual(name) && allowed.contains(name)).is_some() {
            longest(&|name| allowed.contains(name))
        } else {
            longest(&|name| name != Munch::TRIVIA && !self.is_contextual(name))
        }
    }

    fn is_contextual(&self, name: &str) -> bool {
        name != Munch::TRIVIA && self.vocabulary.is_contextual[index_of(name)]
    }
}

fn index_of(name: &str) -> usize {
    TERMINALS.iter().position(|terminal| terminal.0 == name).unwrap()
}

struct Parser {
    parse: fn(&str) -> Result<String, Error>,
    parse_whole: fn(&str) -> Result<Tree<'_>, Error>,
    recover: fn(&str) -> Recovered<'_>,
}

fn check(seed: u64, grammar: &Grammar, parser: &Parser) {
    let reference = Reference::new(seed);
    let mut random = Random(seed);
    let sentences: Vec<_> = grammar.sentences(seed, 9).take(12).collect();
    for sentence in &sentences {
        let verdict = reference.read(sentence.text());
        assert!(matches!(verdict, Verdict::Accepted(_)), "{sentence:?} {verdict:?}");
    }
    let mut texts: Vec<_> = sentences.iter().map(|sentence| sentence.text().to_owned()).collect();
    texts.push(String::new());
    for round in 0..30 {
        let mut text = texts[round % texts.len()].clone();
        compare(&reference, parser, &text);
        let places: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
        let at = random.below(places.len());
        let end = places[(at + random.below(2)).min(places.len() - 1)];
        text.replace_range(
            places[at]..end,
            if random.below(4) == 0 { "" } else { PIECES[random.below(PIECES.len())] },
        );
        compare(&reference, parser, &text);
        compare(&reference, parser, &text.replace(' ', ""));
        texts.push(text);
    }
}

fn compare(reference: &Reference, parser: &Parser, text: &str) {
    let recovered = (parser.recover)(text);
    assert_eq!(String::from_iter(recovered.tree.tokens().map(|token| token.text())), text);
    match reference.read(text) {
        Verdict::Accepted(tokens) => {
            assert!((parser.parse)(text).is_ok() && recovered.errors.is_empty(), "{text:?}");
            let tokens: Vec<_> =
                tokens.into_iter().map(|(name, span)| (name.to_owned(), span)).collect();
            for tree in [(parser.parse_whole)(text).unwrap(), recovered.tree] {
                let found = tree
                    .tokens()
                    .filter_map(|token| Some((token.terminal()?.to_string(), token.span())));
                assert_eq!(Vec::from_iter(found), tokens, "{text:?}");
            }
        }
        Verdict::Rejected { at, expected } => {
            let errors = [
                (parser.parse)(text).err(),
                (parser.parse_whole)(text).err(),
                recovered.errors.first().cloned(),
            ];
            for error in errors {
                let error = error.unwrap_or_else(|| panic!("{text:?} is wrong at {at}"));
                let found: BTreeSet<_> = error.expected().map(|it| it.to_string()).collect();
                assert!(found.iter().eq(&expected), "{text:?}: {found:?} for {expected:?}");
                assert!(
                    error.kind() == ErrorKind::Lexical || error.span().start == at,
                    "{text:?}: {error}"
                );
            }
        }
    }
}
