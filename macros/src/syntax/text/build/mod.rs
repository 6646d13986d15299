//! Turns the tokens of each right side into alternatives.
//!
//! The first steps rewrite the tokens, and the last one nests them:
//!
//! ```text
//! "0" … "9" + ,id      as scanned
//! <class>   + ,id      ranges
//! <class> <+> ,id      postfix, and `strict` for the dialects that quote all terminals
//! <class> <+> <,id>    words
//! ("0" | … | "9")+ "," "id"      alternatives, which asks `spacing` how to cut each word
//! ```

mod names;

mod split;

mod letters;

mod descriptions;

mod ranges;

mod postfix;

mod strict;

mod words;

mod mixed;

mod spacing;

mod doubts;

mod alternatives;

use super::model::{Parsed, Rule, Settings};
use super::rules::RawText;
use doubts::Doubts;
use names::Names;
use spacing::Spacing;

pub fn build(mut texts: Vec<RawText>, settings: &Settings) -> Vec<Parsed> {
    let names = Names::gather(&texts, settings);
    let start = start_rule(&texts, settings);
    for text in &mut texts {
        descriptions::warn(text, &names);
        ranges::mark(text, &names);
        strict::read_signs(text);
        postfix::mark(text, &names);
        strict::drop_end_of_input(text, &names);
        strict::refuse_marks(text);
        words::join(text);
    }
    let spacing = Spacing::new(&texts, &names);
    let doubts = Doubts::new(&texts, &names, settings, start);
    let mut all = Vec::new();
    for mut text in texts {
        let mut rules = Vec::new();
        for raw in &text.rules {
            let context = alternatives::Context {
                source: text.source,
                style: text.style,
                spacing: &spacing,
                doubts: &doubts,
            };
            let (alternatives, mentions) = alternatives::read(raw, &context, &mut text.problems);
            let name_range = raw.head.range.clone();
            let range = name_range.start..raw.body.last().unwrap_or(&raw.arrow).range.end;
            rules.push(Rule {
                name: raw.name.clone(),
                name_range,
                range,
                is_first: false,
                mentions,
                alternatives,
            });
        }
        // The sort is stable, so only the header's start rule moves.
        rules.sort_by_key(|rule| Some(&rule.name) != text.start.as_ref());
        let dialect = text.style.dialect;
        all.push(Parsed { dialect, rules, unreached: Vec::new(), problems: text.problems });
    }
    all
}

/// The rule at whose end an end marker may stand.
fn start_rule(texts: &[RawText], settings: &Settings) -> Option<String> {
    let of_text =
        |text: &RawText| text.start.clone().or_else(|| Some(text.rules.first()?.name.clone()));
    settings.start.clone().or_else(|| texts.iter().find_map(of_text))
}
