//! Words the fixes of a conflict.

use std::rc::Rc;

use super::notation::Speller;
use super::statement::Listing;
use super::written::{Written, shortened};
use crate::base::join_words;
use crate::conflicts::fixes::{Edit, Fix, Guarded, Intent};
use crate::grammar::spell::{self, Style};
use crate::grammar::{Alternative, Element, Level, Origin, RuleId};
use crate::syntax::{Fixity, Loc, Notation, Place};
use crate::table::Conflict;

/// A changed rule that is longer than this is shown by its changed alternatives alone.
const LONG_RULE: usize = 100;

impl Written<'_> {
    pub(super) fn help(
        &self,
        conflict: &Conflict,
        fixes: &[Rc<Fix>],
        listing: &Listing,
    ) -> Vec<String> {
        let label = |choice: &_| listing.label(*choice);
        let always = format!(
            "to take {} whenever it can be taken",
            label(&conflict.choices[0]).unwrap_or_default()
        );
        let word = |(i, fix): (usize, &Rc<Fix>)| {
            let text = match &fix.edit {
                Edit::Rewrite(rules) => format!(
                    "put {} to have this mended for you, with actions and trees as written",
                    self.rewrite_attribute(rules)
                ),
                Edit::Guards(rule, guards, intent) => {
                    let places = guards.iter().map(|&(loc, _)| self.place(*rule, loc, listing));
                    let purpose = match intent {
                        Intent::LookAhead => "to look further ahead".to_owned(),
                        Intent::Prefer => format!(
                            "to take {} wherever the input matches it",
                            join_words(&Vec::from_iter(places), "or")
                        ),
                    };
                    format!("{purpose}, {}", self.guards(fix, *rule, guards, listing))
                }
                Edit::Separate { rule, old, new, twin } => {
                    let name = &self.grammar.rules[*rule].name.text;
                    let twin = twin.map(|loc| self.quote(Origin { rule: *rule, loc }).text);
                    let removal = twin.map_or(format!("in `{name}`,"), |twin| {
                        format!("remove `{twin}`, and in the alternative like it")
                    });
                    format!("{removal} {}", self.replacement(fix, *rule, old, new))
                }
                Edit::Greedy(rule) => {
                    format!("{always}, put `#[greedy]` before {}", self.holders(&[*rule]))
                }
                Edit::GreedyRewrite(rule) => format!(
                    "to let `{}` always match as much as it can, put `#[rewrite] #[greedy]` before {}",
                    self.grammar.rules[*rule].name.text,
                    self.holders(&[*rule])
                ),
                Edit::Precedence(rule, levels) => self.precedence(*rule, levels, ""),
                Edit::PrecedenceRewrite(rule, levels) => {
                    self.precedence(*rule, levels, "#[rewrite] ")
                }
                Edit::RemoveCopies if conflict.choices.len() == 2 => "remove (2)".to_owned(),
                Edit::RemoveCopies => "remove all but (1)".to_owned(),
                Edit::Replace { rule, old, new } => {
                    let text = self.replacement(fix, *rule, old, new);
                    if fix.is_greedy() { format!("{always}, {text}") } else { text }
                }
                Edit::Restructure(rule) => self.restructuring(fix, *rule),
            };
            format!("help: {}{text}", if i > 0 { "or " } else { "" })
        };
        fixes.iter().enumerate().map(word).collect()
    }

    pub(super) fn rewrite_attribute(&self, rules: &[RuleId]) -> String {
        match rules {
            [] => "`#![rewrite]` at the top of the grammar".to_owned(),
            _ => format!("`#[rewrite]` before {}", self.holders(rules)),
        }
    }

    pub(super) fn guards(
        &self,
        fix: &Fix,
        rule: RuleId,
        guards: &[(Loc, Guarded)],
        listing: &Listing,
    ) -> String {
        let new = &fix.grammar.rules[rule];
        if new.notation != Notation::Tokens {
            let body = spell::alternatives(&fix.grammar, &new.alternatives, Style::Source);
            return format!(
                "take `{}` out of the text, and write it after that:\n  {} -> {body};",
                new.name.text,
                new.name.text.replace('\'', "ʼ")
            );
        }
        let word = |&(loc, ref guarded): &(Loc, Guarded)| {
            let place = self.place(rule, loc, listing);
            match guarded {
                Guarded::Alternative(guard) => {
                    format!(
                        "start {place} with `{}`",
                        spell::guard(&fix.grammar, guard, Style::Source)
                    )
                }
                Guarded::Operand(group) => {
                    format!(
                        "write {place} as `{}`",
                        spell::element(&fix.grammar, group, Style::Source)
                    )
                }
            }
        };
        let changes: Vec<_> = guards.iter().map(word).collect();
        join_words(&changes, "and")
    }

    /// Its number in the message, or else its text.
    fn place(&self, rule: RuleId, loc: Loc, listing: &Listing) -> String {
        let quote = || format!("`{}`", self.quote(Origin { rule, loc }).text);
        listing.label_at(loc).unwrap_or_else(quote)
    }

    /// What an attribute for these rules is put before.
    fn holders(&self, rules: &[RuleId]) -> String {
        let mut seen = Vec::new();
        let mut holders = Vec::new();
        for &rule in rules {
            let name = &self.grammar.rules[rule].name;
            let generic_name = name.text.split('<').next().unwrap_or_default();
            holders.push(match self.sources.places[name.loc] {
                Place::Tokens { .. } if rules.len() > 1 => format!("`{generic_name}`"),
                Place::Tokens { .. } => format!("the rule `{generic_name}`"),
                Place::Text { text, .. } if seen.contains(&text) => continue,
                Place::Text { text, .. } => {
                    seen.push(text);
                    match &self.sources.texts[text].file {
                        Some(file) => format!("`include {:?}`", file.as_written),
                        None => format!("the string that holds `{}`", name.text),
                    }
                }
            });
        }
        let each = if holders.len() > 1 { "each of " } else { "" };
        format!("{each}{}", join_words(&holders, "and"))
    }

    /// `before` is the text of any other attribute.
    fn precedence(&self, rule: RuleId, levels: &[Level], before: &str) -> String {
        let level = |level: &Level| {
            let fixity = match level.fixity {
                Fixity::Left => "left",
                Fixity::Right => "right",
                Fixity::NonAssoc => "nonassoc",
                Fixity::Prefix => "prefix",
                Fixity::Postfix => "postfix",
            };
            let operators = level.operators.iter().map(|op| spell::symbol(self.grammar, op.0));
            format!("{fixity} {}", operators.collect::<Vec<_>>().join(" "))
        };
        let levels: Vec<_> = levels.iter().map(level).collect();
        let name = &self.grammar.rules[rule].name;
        let text = |loc| self.sources.text_of(loc);
        // This attribute goes to the first rule of a text.
        let is_first =
            self.grammar.rules.iter().find(|other| text(other.name.loc) == text(name.loc));
        let place = match is_first {
            Some(first) if text(name.loc).is_some() && first.name.loc != name.loc => {
                format!("move `{}` into a string of its own, put this before it", name.text)
            }
            _ => format!("put this before {}", self.holders(&[rule])),
        };
        format!(
            "{place}, and check the order of the levels, loosest first:\n  {before}#[precedence({})]",
            levels.join("; ")
        )
    }

    fn replacement(&self, fix: &Fix, rule: RuleId, old: &[Element], new: &[Element]) -> String {
        let rule = &self.grammar.rules[rule];
        let speller = Speller::new(self.sources, &fix.grammar, rule);
        let mut text =
            format!("write `{}` in place of `{}`", speller.elements(new), speller.elements(old));
        let mut has_value = rule.ty.is_some();
        for element in old {
            element.walk(&mut |inner| has_value |= inner.value.is_some());
        }
        if has_value && !fix.is_greedy() {
            text += ", and adapt the code that takes its value";
        }
        text + &self.removals(fix)
    }

    fn restructuring(&self, fix: &Fix, id: RuleId) -> String {
        let old = &self.grammar.rules[id];
        let new = &fix.grammar.rules[id];
        let speller = Speller::new(self.sources, &fix.grammar, old);
        let spell = |list: &[Alternative]| -> Vec<String> {
            list.iter().map(|alternative| speller.elements(&alternative.elements)).collect()
        };
        let mut before = spell(&old.alternatives);
        let mut after = spell(&new.alternatives);
        let kept: Vec<_> = before.iter().filter(|text| after.contains(text)).cloned().collect();
        before.retain(|text| !kept.contains(text));
        after.retain(|text| !kept.contains(text));

        let name = &old.name.text;
        let whole = speller.rule(new);
        let removals = self.removals(fix);
        let added = fix.grammar.rules.iter().skip(self.grammar.rules.len());
        let added: String = added.map(|rule| format!("\n  {}", speller.rule(rule))).collect();
        let has_copies = before.len() + kept.len() != old.alternatives.len();
        if whole.len() <= LONG_RULE || kept.len() < 3 || after.is_empty() || has_copies {
            return format!(
                "for the same language, replace `{name}` with this{removals}:\n  {whole}{added}"
            );
        }
        let before: Vec<_> =
            before.into_iter().map(|text| format!("`{}`", shortened(text))).collect();
        let and_add = if added.is_empty() { "" } else { "\nand add" };
        let (before, after) = (join_words(&before, "and"), after.join(" | "));
        format!("in `{name}`, replace {before} with this{removals}:\n  {after}{and_add}{added}")
    }

    fn removals(&self, fix: &Fix) -> String {
        let name = |&rule: &RuleId| format!("`{}`", self.grammar.rules[rule].name.text);
        let names: Vec<_> = fix.unused.iter().map(name).collect();
        if names.is_empty() {
            String::new()
        } else {
            format!(", and remove {}", join_words(&names, "and"))
        }
    }
}
