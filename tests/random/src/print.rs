//! Spells random grammars. Only the build script does so.

use crate::Random;
use crate::sample::{Element, LETTERS, Sample};
use crate::vocabulary::{TERMINALS, TRIVIA, Vocabulary};

impl Sample {
    /// The rules, with actions that spell out the derivation and its spans.
    pub fn source(&self) -> String {
        let rules = self.rules.iter().enumerate().map(|(index, rule)| {
            let alternatives =
                spell_alternatives(&rule.alternatives(index), &format!("node({index}, span, "));
            format!("R{index}: String -> {alternatives};\n")
        });
        rules.collect()
    }

    /// The same with the terminals of a [`Vocabulary`], and with an entry that gives a tree.
    pub fn source_with_modes(&self, seed: u64) -> String {
        let Vocabulary { is_contextual, is_tight } = Vocabulary::new(seed, self.rules.len());
        let mut rules = self.source() + "pub Whole -> R0;\n";
        for index in (0..is_tight.len()).filter(|&index| is_tight[index]) {
            rules = rules.replace(&format!("R{index}: "), &format!("#[skip(none)] R{index}: "));
        }
        if is_tight[0] {
            rules = rules.replace("pub Whole", "#[skip(none)] pub Whole");
        }
        let mut text = String::from("#![allow(unused_token, overlapping_tokens)]\n");
        let mut literals = String::new();
        for (index, (name, pattern)) in TERMINALS.into_iter().enumerate() {
            rules = rules.replace(&format!("\"{}\"", LETTERS[index]), name);
            let contextual = if is_contextual[index] { "contextual " } else { "" };
            match pattern {
                Some(pattern) => text += &format!("{contextual}token {name} = {pattern:?};\n"),
                None if is_contextual[index] => text += &format!("contextual {name};\n"),
                None => literals += name,
            }
            literals.push(' ');
        }
        for pattern in TRIVIA {
            text += &format!("skip {pattern:?};\n");
        }
        // A literal exists only if some rule has it.
        format!("{text}{rules}_Literals -> {literals};\n")
    }
}

fn spell_alternatives(list: &[Vec<Element>], call: &str) -> String {
    let alternative = |sequence: &Vec<Element>| {
        let elements: String = sequence
            .iter()
            .enumerate()
            .map(|(i, element)| format!("x{i}:{} ", spell(element)))
            .collect();
        let parts: String = (0..sequence.len()).map(|i| format!("x{i}.show(),")).collect();
        format!("{elements}=> {call}&[{parts}])")
    };
    list.iter().map(alternative).collect::<Vec<_>>().join(" | ")
}

fn spell(element: &Element) -> String {
    match element {
        Element::Literal(letter) => format!("\"{letter}\""),
        Element::Rule(index) => format!("R{index}"),
        Element::Group(list) => format!("({})", spell_alternatives(list, "join(")),
        Element::Repeat(item, min, max, separator) => {
            let bounds = match max {
                Some(1) => "?".to_owned(),
                _ => format!("{{{min},{}}}", max.map_or(String::new(), |max| max.to_string())),
            };
            let separator = separator.map(|(letter, may_trail)| {
                format!(" {} \"{letter}\"", if may_trail { "%%" } else { "%" })
            });
            format!("({}{bounds}{})", spell(item), separator.unwrap_or_default())
        }
    }
}

/// Any plain grammar in the text notation, with `;` between spaces as [`Cfg::new`] reads it.
pub fn plain_rules(seed: u64) -> String {
    let random = &mut Random(seed);
    let count = 1 + random.below(4);
    let symbols = [&["S", "A", "B", "C"][..count], &["a", "b", "c", "d"]].concat();
    let rule = |name: &&str| {
        let alternatives = (0..=random.below(3)).map(|_| {
            (0..random.below(4)).map(|_| *random.pick(&symbols)).collect::<Vec<_>>().join(" ")
        });
        format!("{name} -> {} ; ", alternatives.collect::<Vec<_>>().join(" | "))
    };
    symbols[..count].iter().map(rule).collect()
}
