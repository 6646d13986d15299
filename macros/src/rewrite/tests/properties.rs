//! Random grammars against independent parsers.

use super::random::{self, Mix, Random};
use super::{Rewritten, naive};
use crate::base::Id;
use crate::grammar::TerminalId;

/// `LL1_EFFORT=100 cargo test` tries a hundred times as many grammars.
fn count(usual: u64) -> u64 {
    usual * std::env::var("LL1_EFFORT").map_or(1, |effort| effort.parse().expect("a number"))
}

/// How many random grammars may be drawn for each that a test needs.
const MAX_TRIES: u64 = 2_000;

fn check(seed: u64, mix: Mix) {
    let mut random = Random(seed);
    let mut mended = 0;
    for _ in 0..count(20) * MAX_TRIES {
        if mended == count(20) {
            return;
        }
        let source = random::grammar(&mut random, mix);
        let Some(plain) = Rewritten::try_new(&source) else { continue };
        let rewritten = Rewritten::new(&format!("#![rewrite]\n{source}"));
        if plain.compiles() {
            let rewritten = rewritten.assert_compiles();
            assert_eq!(
                rewritten.bnf.nonterminals.len(),
                plain.bnf.nonterminals.len(),
                "{rewritten}"
            );
        } else if rewritten.compiles() && rewritten.agrees_up_to(5) {
            mended += 1;
        }
    }
    panic!("rewriting mended only {mended} grammars");
}

#[test]
fn plain_productions_keep_their_sentences_and_trees() {
    check(1, Mix { echoes: 20, ..Mix::default() });
}

#[test]
fn ebnf_keeps_its_sentences_and_trees() {
    check(2, Mix { ebnf: 30, echoes: 20, ..Mix::default() });
}

#[test]
fn actions_keep_their_order_values_and_spans() {
    check(3, Mix { actions: 80, echoes: 30, ..Mix::default() });
    check(4, Mix { actions: 70, ebnf: 30, echoes: 50, ..Mix::default() });
}

#[test]
fn arguments_reach_their_rules() {
    check(5, Mix { actions: 70, parameters: 70, ebnf: 10, echoes: 40, ..Mix::default() });
}

#[test]
fn greedy_choices_survive_factoring() {
    check(6, Mix { greedy: 20, ebnf: 10, actions: 20, echoes: 30, ..Mix::default() });
}

/// Precedence climbing as textbooks give it, with a tree in the machine's format.
struct Climber<'a> {
    /// For each operator, its fixity and level. It is alternative `index + 1` of `E`.
    operators: &'a [(&'a str, usize)],
    words: &'a [String],
    at: usize,
}

impl Climber<'_> {
    fn operator(&self) -> Option<(usize, &str, usize)> {
        let index: usize = self.words.get(self.at)?.strip_prefix('o')?.parse().ok()?;
        Some((index, self.operators[index].0, self.operators[index].1))
    }

    fn expression(&mut self, loosest: usize) -> Result<String, usize> {
        let mut left = match self.operator() {
            Some((index, "prefix", level)) => {
                self.at += 1;
                format!("(E.{} o{index} {})", index + 1, self.expression(level)?)
            }
            None if self.at < self.words.len() => {
                self.at += 1;
                "(E.0 n)".to_owned()
            }
            _ => return Err(self.at),
        };
        while let Some((index, fixity, level)) = self.operator()
            && fixity != "prefix"
            && level >= loosest
        {
            let is_postfix = fixity == "postfix";
            let is_right = fixity == "right";
            let is_chain = fixity != "nonassoc";
            self.at += 1;
            let right = if is_postfix {
                String::new()
            } else {
                format!(" {}", self.expression(level + usize::from(!is_right))?)
            };
            left = format!("(E.{} {left} o{index}{right})", index + 1);
            if !is_chain && self.operator().is_some_and(|next| next.2 == level) {
                return Err(self.at);
            }
        }
        Ok(left)
    }
}

#[test]
fn precedence_agrees_with_climbing() {
    let mut random = Random(7);
    for _ in 0..count(40) {
        let mut operators = Vec::new();
        let mut levels = String::new();
        let mut alternatives = String::new();
        for level in 0..=random.below(6) {
            let fixity = random.pick(&["left", "left", "right", "nonassoc", "prefix", "postfix"]);
            levels += fixity;
            for _ in 0..=random.below(2) {
                let operator = format!(" \"o{}\"", operators.len());
                let left = fixity != "prefix";
                let right = fixity != "postfix";
                let operand = |is_there| if is_there { " E" } else { "" };
                alternatives += &format!(" |{}{operator}{}", operand(left), operand(right));
                levels += &operator;
                operators.push((fixity, level));
            }
            levels += "; ";
        }
        let source = format!("#[precedence({levels})] E -> \"n\"{alternatives};");
        let rewritten = Rewritten::new(&source).assert_compiles();
        for _ in 0..50 {
            let mut words = Vec::new();
            let mut wants_operand = true;
            while words.len() < 9 || wants_operand {
                let index = random.below(operators.len() + 1);
                let fixity = operators.get(index).map(|operator| operator.0);
                if matches!(fixity, None | Some("prefix")) == wants_operand || random.below(50) == 0
                {
                    words.push(fixity.map_or("n".to_owned(), |_| format!("o{index}")));
                    wants_operand = !matches!(fixity, None | Some("postfix"));
                }
            }
            let mut climber = Climber { operators: &operators, words: &words, at: 0 };
            let tree = climber.expression(0);
            let expected =
                tree.and_then(
                    |tree| if climber.at == words.len() { Ok(tree) } else { Err(climber.at) },
                );
            assert_eq!(rewritten.tree(&words.join(" ")), expected, "{rewritten}\non {words:?}");
        }
    }
}

/// An LL(1) parser refuses the first token that cannot stand, so the same grammar without `soft`
/// tells where a keyword counts as a name.
#[test]
fn a_soft_keyword_is_a_name_exactly_where_it_cannot_stand() {
    let mut random = Random(8);
    let mut copied = 0;
    for _ in 0..count(5) * MAX_TRIES {
        if copied == count(5) {
            return;
        }
        let rules = random::grammar(&mut random, Mix { ebnf: 20, ..Mix::default() });
        let rules = rules.replace("\"a\"", "NAME").replace("R0", "Z");
        let rules = format!("token NAME = \"[a-z]+\"; S -> \"c\" Z \"b\" | \"b\" Z; {rules}");
        let Some(hard) = Rewritten::try_new(&rules).filter(Rewritten::compiles) else { continue };
        let soft = Rewritten::new(&format!("{rules} soft \"b\" as NAME;")).assert_compiles();
        copied += u64::from(soft.bnf.nonterminals.len() > hard.bnf.nonterminals.len());
        let (keyword, name) =
            soft.grammar.terminals.entries().find_map(|(id, t)| Some((id, t.soft_as?))).unwrap();
        for input in naive::strings(soft.grammar.end().index(), 4) {
            let mut read: Vec<TerminalId> = input.clone();
            while let Err(at) = hard.parse(&read)
                && read.get(at) == Some(&keyword)
            {
                read[at] = name;
            }
            assert_eq!(soft.parse(&input), hard.parse(&read), "{soft}\non {input:?}");
        }
    }
    panic!("only {copied} grammars needed a copy of a rule");
}

#[test]
fn every_body_of_terminals_is_mended() {
    let mut random = Random(9);
    let mut compared = 0;
    for _ in 0..count(60) {
        let source = random::regular_rule(&mut random);
        let rewritten = Rewritten::new(&format!("#[rewrite] {source}")).assert_compiles();
        compared += u64::from(rewritten.agrees_up_to(4));
    }
    assert!(compared > count(60) / 2, "{compared}");
}
