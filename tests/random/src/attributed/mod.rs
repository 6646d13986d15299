//! Values that cannot be copied, actions in groups, parameters, a context and rewriting, all at once.
//!
//! The reference runs the same actions while it derives a sentence from the grammar as it was
//! written. The parser must run them in that order, on the same arguments, and drop each value once.

#[allow(dead_code, reason = "the build script spells the grammars")]
mod source;
mod values;

use ll1::{Error, ErrorKind};

use crate::Random;
use crate::backends::on_both;
use crate::sample::{Element, Sample};
use values::*;

#[allow(clippy::useless_conversion, reason = "one of the two kinds of context needs it")]
mod grammars {
    use super::*;
    include!(concat!(env!("OUT_DIR"), "/attributed.rs"));
}

fn check(seed: u64, parse: fn(&str, &mut Vec<String>) -> Result<Value, Error>) {
    let sample = source::sample(seed);
    let mut checked = 0;
    for round in 0..200 {
        let mut reference = Reference {
            sample: &sample,
            random: Random(round),
            fuel: 150,
            text: String::new(),
            log: Vec::new(),
            failed_at: None,
        };
        let Some(value) = reference.rule(0, 1) else { continue };
        let Reference { text, log: expected, failed_at, .. } = reference;
        let mut log = Vec::new();
        let result = parse(&text, &mut log).map(Text::take_text).map_err(|error| error.kind());
        assert_eq!(log, expected[..failed_at.unwrap_or(expected.len())], "{text}");
        assert_eq!(result, failed_at.map_or(Ok(value), |_| Err(ErrorKind::Action)), "{text}");

        // A syntax error leaves values on the stacks.
        let cut = format!("{}?", &text[..text.len() / 2]);
        assert!(parse(&cut, &mut log).is_err(), "{cut}");
        assert_eq!(LIVE_VALUES.get(), 0, "{text}");
        checked += 1;
    }
    assert!(checked > 0);
}

/// Derives a random sentence. Its methods give `None` if that grows too long.
struct Reference<'a> {
    sample: &'a Sample,
    random: Random,
    fuel: usize,
    text: String,
    log: Vec<String>,
    /// The length of the log after the first action that failed.
    failed_at: Option<usize>,
}

impl Reference<'_> {
    fn rule(&mut self, rule: usize, parameter: u32) -> Option<String> {
        self.fuel = self.fuel.checked_sub(1)?;
        let alternatives = self.sample.rules[rule].alternatives(rule);
        let number = self.random.below(alternatives.len());
        let sequence = &alternatives[number];
        let mut parts = Vec::new();
        if source::is_left_recursive(rule, sequence) {
            parts.push(self.rule(rule, parameter)?);
        }
        self.finish(sequence, parameter, &mut parts)?;
        let value = act(&mut self.log, parameter, &parts);
        let text = value.peek();
        if source::is_fallible(number) && value.checked().is_err() {
            self.failed_at.get_or_insert(self.log.len());
        }
        Some(text)
    }

    /// Adds the values of the elements that have none yet.
    fn finish(
        &mut self,
        sequence: &[Element],
        parameter: u32,
        parts: &mut Vec<String>,
    ) -> Option<()> {
        for (index, element) in sequence.iter().enumerate().skip(parts.len()) {
            let value = self.element(element, index, parameter, parts.last())?;
            parts.push(value);
        }
        Some(())
    }

    fn element(
        &mut self,
        element: &Element,
        index: usize,
        parameter: u32,
        previous: Option<&String>,
    ) -> Option<String> {
        self.fuel = self.fuel.checked_sub(1)?;
        match element {
            Element::Literal(letter) => {
                self.text.push(*letter);
                Some(letter.to_string())
            }
            Element::Rule(rule) => self.rule(*rule, parameter.next(index)),
            Element::Group(list) => {
                let mut parts = Vec::new();
                let sequence = self.random.pick(list);
                self.finish(sequence, parameter, &mut parts)?;
                parts.splice(..0, previous.cloned());
                Some(act(&mut self.log, parameter, &parts).take_text())
            }
            Element::Repeat(item, min, max, separator) => {
                let count = min + self.random.below(max.unwrap_or(min + 2) - min + 1);
                let mut items = String::new();
                for number in 1..=count {
                    items += &self.element(item, index, parameter, previous)?;
                    if let Some((letter, may_trail)) = *separator
                        && (number < count || may_trail && self.random.below(2) == 0)
                    {
                        self.text.push(letter);
                    }
                }
                Some(format!("[{items}]"))
            }
        }
    }
}
