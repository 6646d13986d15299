//! Grammars that compile, on both back ends, against their derivations, naive sets and Earley.

use std::ops::Range;

use ll1::{Error, Grammar, Recovered, Terminal, Tree};

use crate::Random;
use crate::backends::on_both;
use crate::earley::{Cfg, Verdict};
use crate::naive::{Set, Sets};
use crate::sample::{LETTERS, Sample};

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

fn check(
    seed: u64,
    grammar: &Grammar,
    parse: fn(&str) -> Result<String, Error>,
    parse_tree: fn(&str) -> Result<Tree<'_>, Error>,
    recover: fn(&str) -> Recovered<'_>,
) {
    let sample = Sample::new(seed);
    let cfg = sample.written();
    check_sets(grammar, &cfg);

    let random = &mut Random(seed);
    let spell =
        |tokens: &[String]| tokens.iter().map(|token| format!("{token} ")).collect::<String>();
    let derivations: Vec<_> = (0..400).filter_map(|_| sample.derive(random)).take(30).collect();
    assert!(!derivations.is_empty());
    for derivation in derivations {
        let text = spell(&derivation.tokens);
        assert_eq!(parse(&text).unwrap(), derivation.value, "{text}");
        assert_eq!(parse_tree(&text).unwrap().to_string(), format!("(Whole {})", derivation.tree));
        assert_eq!(recover(&text).tree.to_string(), derivation.tree);

        let mut tokens = derivation.tokens;
        tokens.truncate(12);
        let at = random.below(tokens.len() + 1);
        let letter = random.pick(&LETTERS).to_string();
        tokens.splice(
            at..(at + random.below(2)).min(tokens.len()),
            (random.below(3) > 0).then_some(letter),
        );
        let text = spell(&tokens);
        let verdict = |error: Option<&Error>| {
            error.map_or(Verdict::Accepted, |error| Verdict::Rejected {
                at: error.span().start / 2,
                expected: names(error.expected()),
            })
        };
        let recovered = recover(&text);
        let expected = cfg.recognise(&tokens);
        assert_eq!(verdict(parse(&text).err().as_ref()), expected, "{text}");
        assert_eq!(verdict(parse_tree(&text).err().as_ref()), expected, "{text}");
        assert_eq!(verdict(recovered.errors.first()), expected, "{text}");
        assert_eq!(recovered.tree.tokens().map(|token| token.text()).collect::<String>(), text);
    }
}

pub fn check_sets(grammar: &Grammar, cfg: &Cfg) {
    let sets = Sets::new(cfg);
    for rule in grammar.rules().filter(|rule| rule.name() != "Whole") {
        let mut first = names(rule.first());
        first.extend(rule.is_nullable().then(|| "ε".to_owned()));
        assert_eq!(
            (&first, &names(rule.follow())),
            (&sets.first[rule.name()], &sets.follow[rule.name()])
        );
    }
}

fn names(terminals: impl Iterator<Item = Terminal>) -> Set {
    terminals
        .map(|terminal| terminal.to_string().replace('"', "").replace("end of input", "$"))
        .collect()
}

pub fn node(rule: usize, span: Range<usize>, parts: &[String]) -> String {
    format!("({rule} {} {span:?})", parts.concat())
}

pub fn join(parts: &[String]) -> String {
    parts.concat()
}

/// Actions call this as a method, so rustc must know each binding's type by then.
pub trait Show {
    fn show(&self) -> String;
}

impl Show for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl Show for &str {
    fn show(&self) -> String {
        (*self).to_owned()
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        self.iter().map(T::show).collect()
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        self.iter().map(T::show).collect()
    }
}
