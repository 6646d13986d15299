//! What to say of a conflict that no fix removes, or that comes of missing quotes.

use super::statement::Listing;
use super::written::{Written, shortened};
use crate::base::join_words;
use crate::conflicts::explain::Explanation;
use crate::conflicts::fixes::{Edit, FirstStep};
use crate::grammar::spell::{self, Style};
use crate::grammar::{Alternative, Element, ElementKind, Origin, Rule, Symbol, Unfactored};
use crate::syntax::{Loc, Notation};
use crate::table::{Conflict, ConflictKind};

impl Written<'_> {
    pub(super) fn advice(
        &self,
        conflict: &Conflict,
        explanation: &Explanation,
        first_step: Option<&FirstStep>,
        listing: &Listing,
    ) -> String {
        if let Some(FirstStep { fix, rule, terminals }) = first_step
            && let Edit::Guards(guarded, guards, _) = &fix.edit
        {
            return format!(
                "note: as a first step, {}\n  that leaves a FIRST/FIRST conflict in `{}`{} to settle",
                self.guards(fix, *guarded, guards, listing),
                self.grammar.rules[*rule].name.text,
                self.terminals(terminals)
            );
        }
        if let Some(FirstStep { fix, rule, terminals }) = first_step
            && let Edit::Rewrite(rules) = &fix.edit
        {
            return format!(
                "note: {} removes this, but leaves a FIRST/FOLLOW conflict in `{}`{} to settle",
                self.rewrite_attribute(rules),
                self.grammar.rules[*rule].name.text,
                self.terminals(terminals)
            );
        }
        let branches = explanation.example.as_ref().map_or(&[][..], |example| &example.branches);
        let advice = match conflict.kind {
            ConflictKind::EmptyRound => "make each round match at least one token",
            ConflictKind::BothEmpty
                if self.bnf.nonterminals[conflict.choices[0].owner].remainder.is_some() =>
            {
                "an empty item cannot be told from none: make each item match a token, or ask for at \
                 least one with `+`, and allow no trailing separator"
            }
            ConflictKind::Duplicate | ConflictKind::BothEmpty => {
                "change the alternatives so that only one of them matches this"
            }
            ConflictKind::LeftRecursion if matches!(branches, [a, b] if a.derivation.tokens == b.derivation.tokens) => {
                "the recursion can go round without reading a token, so make it read one"
            }
            _ if explanation.readings.is_some() => {
                "decide which reading is meant, and change the rules to allow only that one"
            }
            ConflictKind::LeftRecursion if self.is_hidden(conflict) => {
                "write the alternative twice, with what can be empty there and without it"
            }
            ConflictKind::LeftRecursion => {
                "a repetition can often take its place: `A -> A x | y` is `A -> y x*`"
            }
            ConflictKind::FirstFollow => {
                "let one rule parse both this part and what follows it, or mark the part's end \
                 with a token of its own"
            }
            _ => "parse what the alternatives share in one rule, and choose after it",
        };
        format!("note: {advice}")
    }

    /// Why `#[rewrite]` has left the conflict, if that is not the grammar's own fault.
    pub(super) fn obstacles(
        &self,
        conflict: &Conflict,
        explanation: &Explanation,
        actions: &[Origin],
    ) -> Vec<String> {
        let calls = explanation.example.iter().flat_map(|e| &e.follow).flat_map(|f| &f.calls);
        let choices = conflict.choices.iter().chain(calls.map(|call| &call.choice));
        let origins: Vec<_> =
            choices.flat_map(|choice| choice.of(self.bnf).origins.last()).collect();
        let is_ours = |it: &&Unfactored| it.origins.iter().any(|origin| origins.contains(&origin));
        let mut notes = Vec::new();
        if let Some(Unfactored { reason, .. }) = self.bnf.unfactored.iter().find(is_ours) {
            notes.push(format!("note: `#[rewrite]` cannot factor this: {reason}"));
        }
        let name = |action: &Origin| {
            let rule = &self.grammar.rules[action.rule];
            let text = self.action_text(rule, action.loc);
            format!("`{text}` in `{}`{}", rule.name.text, self.line_in_brackets(action.loc))
        };
        let mut names: Vec<_> = actions.iter().take(3).map(name).collect();
        names.extend((actions.len() > 3).then(|| format!("{} more", actions.len() - 3)));
        if !names.is_empty() {
            let plural = if names.len() == 1 { "" } else { "s" };
            notes.push(format!(
                "note: `#[rewrite]` would remove this conflict but for the action{plural} {}",
                join_words(&names, "and")
            ));
        }
        notes
    }

    fn action_text(&self, rule: &Rule, loc: Loc) -> String {
        let code = rule.alternatives.iter().flat_map(|alternative| {
            Element::code_in(&alternative.elements).into_iter().chain(&alternative.action)
        });
        let text: String =
            code.filter(|code| code.loc == loc).take(1).map(|code| &*code.text).collect();
        shortened(Vec::from_iter(text.split_whitespace()).join(" "))
    }

    /// Whether a recursive call comes after something that can be empty.
    fn is_hidden(&self, conflict: &Conflict) -> bool {
        let is_member = |id| conflict.choices.iter().any(|choice| choice.owner == id);
        conflict.choices.iter().take(20).any(|choice| {
            let first = choice.of(self.bnf).symbols().next().and_then(|item| item.callee());
            first.is_some_and(|first| !is_member(first))
        })
    }

    /// Help for `E + T` and `( E )` as textbooks print them, which mean something else as tokens.
    pub(super) fn unquoted(&self, conflict: &Conflict) -> Option<String> {
        conflict.choices.iter().take(100).find_map(|&choice| {
            let origin = self.origin(choice);
            let rule = &self.grammar.rules[origin.rule];
            let loc = (rule.notation == Notation::Tokens).then(|| self.production(origin).loc)?;
            let Alternative { elements, .. } = rule.alternatives.iter().find(|a| a.loc == loc)?;
            let (_, before_last) = elements.split_last()?;
            before_last.iter().find_map(|element| self.infix(element)).or_else(|| {
                self.brackets(elements).filter(|_| conflict.kind == ConflictKind::LeftRecursion)
            })
        })
    }

    /// A `+` or `*` that stands apart from the symbol before it.
    fn infix(&self, element: &Element) -> Option<String> {
        let ElementKind::Repeat(repeat) = &element.kind else { return None };
        let item = self.sources.spans(repeat.item.loc).1;
        let sign = self.sources.spans(element.loc).1;
        let end = item.end();
        let start = sign.start();
        let sign = sign.source_text().filter(|sign| sign == "+" || sign == "*")?;
        let is_symbol = matches!(repeat.item.kind, ElementKind::Symbol(..));
        (is_symbol && end.line == start.line && end.column + 1 == start.column).then(|| {
            let item = spell::element(self.grammar, &repeat.item, Style::Symbols);
            format!("help: this `{sign}` repeats `{item}`; to match it in the input, quote it: `\"{sign}\"`")
        })
    }

    /// An alternative that is one rule in brackets.
    fn brackets(&self, elements: &[Element]) -> Option<String> {
        let [Element { kind: ElementKind::Group(list), .. }] = elements else { return None };
        let [Alternative { elements, guard: None, action: None, .. }] = &list[..] else {
            return None;
        };
        let [only @ Element { kind: ElementKind::Symbol(Symbol::Rule(_), _), .. }] = &elements[..]
        else {
            return None;
        };
        let name = spell::element(self.grammar, only, Style::Source);
        Some(format!(
            "help: the brackets of `({name})` only group; to match them in the input, quote them: `\"(\" {name} \")\"`"
        ))
    }
}
