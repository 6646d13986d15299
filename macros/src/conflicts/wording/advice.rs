//! What to say of a conflict that no fix removes, or that comes of a slip.

use super::written::Written;
use crate::conflicts::explain::Explanation;
use crate::conflicts::fixes::{Edit, FirstStep};
use crate::grammar::spell::{self, Style};
use crate::grammar::{Alternative, Element, ElementKind, Symbol};
use crate::syntax::Notation;
use crate::table::{Conflict, ConflictKind};

impl Written<'_> {
    pub(super) fn advice(
        &self,
        conflict: &Conflict,
        explanation: &Explanation,
        first_step: Option<&FirstStep>,
    ) -> String {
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
        let notation = self.grammar.rules[conflict.rule(self.bnf)].notation;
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
            _ if notation != Notation::Tokens => {
                "parse what the alternatives share in one rule, and choose after it"
            }
            _ => {
                "parse what the alternatives share in one rule, and choose after it; or, if a few \
                 more tokens decide, start one with a guard, `&(…)`"
            }
        };
        format!("note: {advice}")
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
        let (item, sign) =
            (self.sources.spans(repeat.item.loc).1, self.sources.spans(element.loc).1);
        let (end, start) = (item.end(), sign.start());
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
