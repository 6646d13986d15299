//! Copies of a valid document with a token deleted, inserted or replaced.

use std::collections::BTreeMap;
use std::ops::Range;

use ll1::Tree;
use ll1_benches::seeded::Random;

pub struct Document<'a> {
    pub text: &'a str,
    pub tokens: Vec<Range<usize>>,
    /// A text for each terminal that the document has.
    samples: Vec<&'a str>,
}

pub struct Damage {
    pub span: Range<usize>,
    pub text: String,
}

impl<'a> Document<'a> {
    pub fn new(tree: &Tree<'a>) -> Self {
        let text = tree.input();
        let (mut tokens, mut samples) = (Vec::new(), BTreeMap::new());
        for token in tree.tokens() {
            if let Some(terminal) = token.terminal() {
                tokens.push(token.span());
                samples.insert(terminal.name(), &text[token.span()]);
            }
        }
        Self { text, tokens, samples: samples.into_values().collect() }
    }

    /// The three sorts of damage are equally likely, as are the tokens in the range, and the
    /// terminals to put in.
    pub fn damage(&self, within: Range<usize>, random: &mut Random) -> Damage {
        let index = random.within(within.start as u64..=within.end as u64 - 1);
        let span = self.tokens[index as usize].clone();
        // Spaces keep the neighbours from joining.
        let text = format!(" {} ", random.pick(&self.samples));
        match random.within(0..=2) {
            0 => Damage { span, text: " ".to_owned() },
            1 => Damage { span: span.start..span.start, text },
            _ => Damage { span, text },
        }
    }

    /// The damage must be in the order of the text.
    pub fn with(&self, damage: &[&Damage]) -> String {
        let mut text = self.text.to_owned();
        for damage in damage.iter().rev() {
            text.replace_range(damage.span.clone(), &damage.text);
        }
        text
    }
}
