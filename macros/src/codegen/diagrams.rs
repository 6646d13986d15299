//! Syntax diagrams, as SVG that takes its colours from the page around it.

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use crate::grammar::spell::{self, Style};
use crate::grammar::{Alternative, Element, ElementKind, Grammar, RuleId, Symbol};
use crate::syntax::Trailing;

/// A longer sequence goes on in a new row, in pixels.
const ROW_WIDTH: i64 = 720;

const STYLE: &str = "\
    svg.railroad path{fill:none;stroke:currentColor;stroke-width:1.5}\
    svg.railroad rect{fill:#8882;stroke:currentColor;stroke-width:1.5}\
    svg.railroad rect.railroad_canvas{fill:none;stroke:none}\
    svg.railroad .terminal rect{fill:#3a86ff38}\
    svg.railroad .labeledbox>rect{fill:none;stroke-width:1;stroke-dasharray:4}\
    svg.railroad text{fill:currentColor;font:13px monospace;text-anchor:middle;white-space:pre}\
    svg.railroad text.comment{font:italic 11px monospace}";

type Part = Box<dyn Node>;

/// One line, since a blank one would end the HTML block in Markdown.
pub fn for_rustdoc(grammar: &Grammar, rule: RuleId) -> String {
    format!("<div style=\"overflow-x:auto\">{}</div>", svg(grammar, rule))
}

pub fn svg(grammar: &Grammar, rule: RuleId) -> String {
    let rule = &grammar.rules[rule];
    let parts: Vec<Part> =
        vec![Box::new(SimpleStart), choice(grammar, &rule.alternatives), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    diagram.add_css(STYLE);
    let size = format!("<svg role=\"img\" width=\"{}\" ", diagram.width());
    let label = railroad::svg::encode_attribute(&rule.name.text);
    let start = format!("{size}aria-label=\"Syntax diagram of {label}\" ");
    diagram.to_string().replace('\n', "").replacen("<svg ", &start, 1)
}

fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> Part {
    match alternatives {
        [only] => sequence(grammar, only),
        _ => Box::new(Choice::new(alternatives.iter().map(|a| sequence(grammar, a)).collect())),
    }
}

fn sequence(grammar: &Grammar, alternative: &Alternative) -> Part {
    let mut parts: Vec<Part> = Vec::new();
    if alternative.guard.is_some() {
        let guard = Alternative { elements: Vec::new(), ..alternative.clone() };
        let text = spell::alternative(grammar, &guard, Style::Symbols);
        parts.push(Box::new(Comment::new(text.trim_end_matches(" ε").to_owned())));
    }
    parts.extend(alternative.elements.iter().map(|e| element(grammar, e)));
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut width = 0;
    for part in parts {
        if width + part.width() > ROW_WIDTH && !row.is_empty() {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        width += part.width() + 10;
        row.push(part);
    }
    if row.is_empty() {
        Box::new(Empty)
    } else if rows.is_empty() {
        Box::new(Sequence::new(row))
    } else {
        rows.push(Sequence::new(row));
        Box::new(Stack::new(rows))
    }
}

fn element(grammar: &Grammar, of: &Element) -> Part {
    let repeat = match &of.kind {
        ElementKind::Symbol(symbol, _) => {
            let name = spell::symbol(grammar, *symbol);
            return match symbol {
                Symbol::Terminal(_) => Box::new(Terminal::new(name)),
                Symbol::Rule(_) => Box::new(NonTerminal::new(name)),
            };
        }
        ElementKind::Group(alternatives) => return choice(grammar, alternatives),
        ElementKind::Optional(item) => return Box::new(Optional::new(element(grammar, item))),
        ElementKind::Repeat(repeat) => repeat,
    };
    let back = match &repeat.separator {
        Some((separator, _)) => element(grammar, separator),
        None => Box::new(Empty),
    };
    let mut part: Part = Box::new(Repeat::new(element(grammar, &repeat.item), back));
    let bounds = match (repeat.min, repeat.max) {
        (0 | 1, None) => None,
        (min, None) => Some(format!("{min} times or more")),
        (min, Some(max)) if min == max => Some(format!("{min} times")),
        (min, Some(max)) => Some(format!("{min} to {max} times")),
    };
    if let Some(bounds) = bounds {
        part = Box::new(LabeledBox::new(part, Comment::new(bounds)));
    }
    if let Some((separator, Trailing::Allowed)) = &repeat.separator {
        let trailing = Box::new(Optional::new(element(grammar, separator)));
        part = Box::new(Sequence::new(vec![part, trailing]));
    }
    if repeat.min == 0 { Box::new(Optional::new(part)) } else { part }
}
