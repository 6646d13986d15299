//! Spells a random grammar with parameters, a context, and actions in its groups.
//!
//! ```text
//! R1(p: &Scope): Value
//!     -> x0_0:R1(p) x0_1:(x1_0:"a" => (act(…, [x0_0.peek(), x1_0.take_text()]), 1u8))? => act(…)?
//!      | x0_0:"b" x0_1:R2(Scope(p.next(1))) => act(log, p.get(), […]);
//! ```

use crate::sample::{Element, Sample};

/// Every sample here may need `#![rewrite]`, and none is one that the other tests have.
pub fn sample(seed: u64) -> Sample {
    Sample::new(2 * seed + 1001)
}

/// Whether the action of a rule's alternative can fail.
pub fn is_fallible(alternative: usize) -> bool {
    alternative % 2 == 1
}

/// Whether the alternative starts with its own rule, and so hands its parameter on as it is.
pub fn is_left_recursive(rule: usize, sequence: &[Element]) -> bool {
    matches!(sequence.first(), Some(&Element::Rule(first)) if first == rule)
}

pub fn source(seed: u64) -> String {
    let sample = sample(seed);
    let mut speller = Speller { parameters: Vec::new(), log: "log" };
    let mut context = "&mut Vec<String>";
    if seed % 2 == 1 {
        speller.log = "log.0";
        context = "Lent<'_>";
    }
    for (index, rule) in sample.rules.iter().enumerate() {
        let loops = rule.alternatives(index).iter().any(|list| is_left_recursive(index, list));
        speller.parameters.push(match (seed as usize / 2 + index) % 3 {
            0 => "&Scope",
            1 if !loops => "Scope",
            _ => "u32",
        });
    }
    let mut source =
        format!("context log: {context};\nStart: Value -> {};\n", speller.call(0, "1"));
    for (index, rule) in sample.rules.iter().enumerate() {
        let mut alternatives = Vec::new();
        for (number, sequence) in rule.alternatives(index).iter().enumerate() {
            let (elements, action) = speller.sequence(sequence, Some(index), 0, None);
            let check = if is_fallible(number) { ".checked()?" } else { "" };
            alternatives.push(format!("{elements} => {action}{check}"));
        }
        let parameter = speller.parameters[index];
        source += &format!("R{index}(p: {parameter}): Value -> {};\n", alternatives.join("\n | "));
    }
    source
}

struct Speller {
    /// The type of each rule's parameter.
    parameters: Vec<&'static str>,
    log: &'static str,
}

impl Speller {
    fn call(&self, rule: usize, number: &str) -> String {
        match self.parameters[rule] {
            "u32" => format!("R{rule}({number})"),
            ty => format!("R{rule}({ty}({number}))"),
        }
    }

    /// The elements and the action. That of a group also reads `outer`, the binding before the group.
    fn sequence(
        &self,
        sequence: &[Element],
        rule: Option<usize>,
        depth: usize,
        outer: Option<&str>,
    ) -> (String, String) {
        let mut elements = String::new();
        let mut parts = Vec::from_iter(outer.map(|name| format!("{name}.peek()")));
        let mut previous = None;
        for (index, element) in sequence.iter().enumerate() {
            let spelled = match rule {
                Some(rule) if index == 0 && is_left_recursive(rule, sequence) => {
                    format!("R{rule}(p)")
                }
                _ => self.element(element, index, depth, previous.as_deref()),
            };
            let name = format!("x{depth}_{index}");
            elements += &format!("{name}:{spelled} ");
            parts.push(format!("{name}.take_text()"));
            previous = Some(name);
        }
        (elements, format!("act({}, p.get(), &[{}])", self.log, parts.join(", ")))
    }

    fn element(
        &self,
        element: &Element,
        index: usize,
        depth: usize,
        previous: Option<&str>,
    ) -> String {
        match element {
            Element::Literal(letter) => format!("\"{letter}\""),
            Element::Rule(rule) => self.call(*rule, &format!("p.next({index})")),
            Element::Group(list) => {
                let alternative = |sequence: &Vec<Element>| {
                    let (elements, action) = self.sequence(sequence, None, depth + 1, previous);
                    format!("{elements} => ({action}, {depth}u8)")
                };
                format!("({})", Vec::from_iter(list.iter().map(alternative)).join(" | "))
            }
            Element::Repeat(item, min, max, separator) => {
                let mut spelled = self.element(item, index, depth, previous);
                spelled += &match max {
                    None => format!("{{{min},}}"),
                    Some(1) => "?".to_owned(),
                    Some(max) => format!("{{{min},{max}}}"),
                };
                if let Some((letter, may_trail)) = separator {
                    spelled += &format!(" {} \"{letter}\"", if *may_trail { "%%" } else { "%" });
                }
                format!("({spelled})")
            }
        }
    }
}
