//! Random EBNF grammars that compile, and their derivations.

use crate::Random;
use crate::earley::Cfg;
use crate::naive::is_reduced_and_ll1;

/// A grammar over one-letter literals. Rule `i` is named `R{i}`.
#[derive(Clone, Debug)]
pub struct Sample {
    pub rules: Vec<Rule>,
}

/// `R -> prefix a | prefix b | R c`, where `a` and `b` are its forks and `c` is a tail.
#[derive(Clone, Debug)]
pub struct Rule {
    heads: Vec<(Vec<Element>, Vec<Vec<Element>>)>,
    tails: Vec<Vec<Element>>,
}

#[derive(Clone, Debug)]
pub enum Element {
    Literal(char),
    Rule(usize),
    Group(Vec<Vec<Element>>),
    /// An item, its bounds, and a separator with whether it may trail.
    Repeat(Box<Element>, usize, Option<usize>, Option<(char, bool)>),
}

/// A random sentence, with its only derivation.
#[derive(Debug, Default)]
pub struct Derivation {
    /// Its letters.
    pub tokens: Vec<String>,
    /// As a `Tree` displays.
    pub tree: String,
    /// What the printed actions give, if a space follows each letter.
    pub value: String,
}

/// The letters that the grammars use.
pub const LETTERS: [char; 12] = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k', 'l'];

const GROWTH_TRIES: usize = 24;
const MAX_PRODUCTIONS: usize = 36;

impl Sample {
    /// An even seed gives a grammar that is LL(1) as it stands, an odd one may need `#![rewrite]`.
    pub fn new(seed: u64) -> Self {
        let mut maker = Maker { random: Random(seed), rules: 2 + seed as usize / 2 % 3 };
        let link = |index: usize| {
            let next = (index + 1 < maker.rules).then_some(Element::Rule(index + 1));
            let sequence = [Element::Literal(LETTERS[index])].into_iter().chain(next).collect();
            Rule { heads: vec![(Vec::new(), vec![sequence])], tails: Vec::new() }
        };
        // Hardly any random grammar is LL(1), so one grows from a chain by the changes that keep it so.
        let mut sample = Self { rules: (0..maker.rules).map(link).collect() };
        for _ in 0..GROWTH_TRIES {
            let mut grown = sample.clone();
            let rule = &mut grown.rules[maker.random.below(maker.rules)];
            match maker.random.below(if seed % 2 == 1 { 6 } else { 3 }) {
                0 => rule.heads[0].1[0].push(maker.element(2)),
                1 | 2 => rule.heads.push((Vec::new(), vec![maker.sequence(2)])),
                3 => rule.tails.push(maker.sequence(1)),
                _ => rule.heads.push(maker.fork()),
            }
            let cfg = grown.cfg(Form::Ll1);
            if cfg.productions.len() <= MAX_PRODUCTIONS && is_reduced_and_ll1(&cfg) {
                sample = grown;
            }
        }
        sample
    }

    /// The same language, with the same sets for each `R{i}`.
    pub fn written(&self) -> Cfg {
        self.cfg(Form::Written)
    }

    fn cfg(&self, form: Form) -> Cfg {
        let mut productions = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let list =
                if form == Form::Written { rule.alternatives(index) } else { rule.ll1_form() };
            add_rule(&format!("R{index}"), &list, &mut productions);
        }
        productions.sort_by_key(|(name, _)| name != "R0");
        Cfg { productions }
    }

    /// `None` if it grew too long.
    pub fn derive(&self, random: &mut Random) -> Option<Derivation> {
        let mut derivation = Derivation::default();
        self.walk(&Element::Rule(0), random, &mut derivation, &mut 150)?;
        derivation.tree.remove(0);
        Some(derivation)
    }

    fn walk(
        &self,
        element: &Element,
        random: &mut Random,
        out: &mut Derivation,
        fuel: &mut usize,
    ) -> Option<()> {
        *fuel = fuel.checked_sub(1)?;
        match element {
            Element::Literal(letter) => {
                out.value.push(*letter);
                out.read(*letter);
            }
            Element::Rule(index) => {
                let start = out.tokens.len();
                out.tree += &format!(" (R{index}");
                out.value += &format!("({index} ");
                self.walk(
                    &Element::Group(self.rules[*index].alternatives(*index)),
                    random,
                    out,
                    fuel,
                )?;
                out.tree += ")";
                out.value += &format!(
                    " {:?})",
                    2 * start..(2 * out.tokens.len()).saturating_sub(1).max(2 * start)
                );
            }
            Element::Group(list) => {
                for element in random.pick(list) {
                    self.walk(element, random, out, fuel)?;
                }
            }
            Element::Repeat(item, min, max, separator) => {
                let count = min + random.below(max.unwrap_or(min + 2) - min + 1);
                for i in 1..=count {
                    self.walk(item, random, out, fuel)?;
                    if let Some((letter, may_trail)) = *separator
                        && (i < count || may_trail && random.below(2) == 0)
                    {
                        out.read(letter);
                    }
                }
            }
        }
        Some(())
    }
}

impl Derivation {
    fn read(&mut self, letter: char) {
        self.tokens.push(letter.to_string());
        self.tree += &format!(" \"{letter}\"");
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Written,
    Ll1,
}

impl Rule {
    pub fn alternatives(&self, index: usize) -> Vec<Vec<Element>> {
        let heads = self
            .heads
            .iter()
            .flat_map(|(prefix, forks)| forks.iter().map(|fork| [&prefix[..], fork].concat()));
        heads
            .chain(self.tails.iter().map(|tail| [&[Element::Rule(index)], &tail[..]].concat()))
            .collect()
    }

    fn ll1_form(&self) -> Vec<Vec<Element>> {
        let heads = self
            .heads
            .iter()
            .map(|(prefix, forks)| [prefix.clone(), vec![Element::Group(forks.clone())]].concat());
        let mut sequence = vec![Element::Group(heads.collect())];
        if !self.tails.is_empty() {
            sequence.push(Element::Repeat(
                Box::new(Element::Group(self.tails.clone())),
                0,
                None,
                None,
            ));
        }
        vec![sequence]
    }
}

struct Maker {
    random: Random,
    rules: usize,
}

impl Maker {
    fn fork(&mut self) -> (Vec<Element>, Vec<Vec<Element>>) {
        (self.some(1, 2, |this| this.element(0)), self.some(2, 2, |this| this.sequence(1)))
    }

    fn sequence(&mut self, depth: usize) -> Vec<Element> {
        self.some(0, 3, |this| this.element(depth))
    }

    fn element(&mut self, depth: usize) -> Element {
        match self.random.below(if depth == 0 { 7 } else { 10 }) {
            0..4 => Element::Literal(*self.random.pick(&LETTERS)),
            4..7 => Element::Rule(self.random.below(self.rules)),
            7 => Element::Group(
                self.some(1, 2, |this| this.some(1, 2, |this| this.element(depth - 1))),
            ),
            _ => {
                let (min, max) = *self.random.pick(&[
                    (0, Some(1)),
                    (0, Some(1)),
                    (0, None),
                    (1, None),
                    (2, None),
                    (1, Some(3)),
                ]);
                let separator = (*self.random.pick(&LETTERS), self.random.below(2) == 0);
                let separator = (max != Some(1) && self.random.below(2) == 0).then_some(separator);
                Element::Repeat(Box::new(self.element(depth - 1)), min, max, separator)
            }
        }
    }

    fn some<T>(&mut self, min: usize, max: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..min + self.random.below(max - min + 1)).map(|_| make(self)).collect()
    }
}

type Productions = Vec<(String, Vec<String>)>;

fn add_rule(name: &str, list: &[Vec<Element>], out: &mut Productions) {
    for (a, sequence) in list.iter().enumerate() {
        let symbols = sequence
            .iter()
            .enumerate()
            .map(|(e, element)| symbol(element, &format!("{name}.{a}.{e}"), out));
        let symbols = symbols.collect();
        out.push((name.to_owned(), symbols));
    }
}

/// A repetition is an automaton that counts its items, with a rule for each state.
fn symbol(element: &Element, name: &str, out: &mut Productions) -> String {
    match element {
        Element::Literal(letter) => return letter.to_string(),
        Element::Rule(index) => return format!("R{index}"),
        Element::Group(list) => add_rule(name, list, out),
        Element::Repeat(item, min, max, separator) => {
            let (item, last) =
                (symbol(item, &format!("{name}.item"), out), max.unwrap_or((*min).max(1)));
            let after = |count: usize| {
                if count == 0 { name.to_owned() } else { format!("{name}.{}", count.min(last)) }
            };
            for count in 0..=last {
                let mut state = after(count);
                out.extend((count >= *min).then(|| (state.clone(), Vec::new())));
                if let Some((letter, may_trail)) =
                    separator.filter(|s| count > 0 && (s.1 || Some(count) != *max))
                {
                    let next = format!("{state}.separated");
                    out.push((
                        std::mem::replace(&mut state, next.clone()),
                        vec![letter.to_string(), next],
                    ));
                    out.extend((may_trail && count >= *min).then(|| (state.clone(), Vec::new())));
                }
                out.extend(
                    (Some(count) != *max).then(|| (state, vec![item.clone(), after(count + 1)])),
                );
            }
        }
    }
    name.to_owned()
}
