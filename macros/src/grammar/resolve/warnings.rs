//! Warnings for what is allowed, but hardly meant. Most explain an error that rustc adds.

use crate::grammar::{Alternative, Element, ElementKind, Grammar, Rule, Symbol, TerminalKind};
use crate::syntax::{Lint, Name, Report};

pub fn warn(grammar: &Grammar, report: &mut Report) {
    for terminal in grammar.terminals.iter().filter(|terminal| terminal.mapping.is_none()) {
        if let (TerminalKind::Literal(literal), Some(loc)) = (&terminal.kind, terminal.loc)
            && looks_like_a_regex(&literal.text)
        {
            let message = format!(
                "this literal matches only its own text, not as a regex\n\
                 help: declare `token NAME = r\"{}\";`, and write `NAME` here",
                literal.text
            );
            report.lint(Lint::RegexAsLiteral, loc, message);
        }
    }
    // A generic rule has to take whatever its arguments give.
    for rule in grammar.rules.iter().filter(|rule| !rule.name.text.contains('<')) {
        for alternative in &rule.alternatives {
            missing_type(grammar, rule, alternative, report);
            hidden_bindings(rule, alternative, report);
        }
    }
}

fn looks_like_a_regex(text: &str) -> bool {
    let has_class = ["a-z", "A-Z", "0-9", "1-9", "a-f"].iter().any(|range| text.contains(range));
    (has_class && text.contains('[')) || [r"\d+", r"\w+", r"\s+"].iter().any(|x| text.contains(x))
}

/// A value is taken from an empty alternative, or from a rule that has no type.
fn missing_type(grammar: &Grammar, rule: &Rule, alternative: &Alternative, report: &mut Report) {
    let wants_value = rule.ty.as_ref().is_some_and(|ty| !ty.spelling().contains("()"));
    if wants_value && alternative.elements.is_empty() && alternative.action.is_none() {
        let message = "this alternative is empty, so its value is `()`\n\
                       help: give it an action, as in `() => value`, or remove a stray `|`";
        report.lint(Lint::MissingValue, alternative.loc, message);
    }
    for element in alternative.elements.iter().filter(|element| !grammar.is_bare_literal(element)) {
        let (inner, is_collected) = match &element.kind {
            ElementKind::Optional(item) => (&**item, true),
            ElementKind::Repeat(repeat) => (&repeat.item, true),
            _ => (element, false),
        };
        let is_taken = match (&alternative.action, &element.value) {
            (None, _) => wants_value,
            (Some(action), Some(name)) if action.is_just(&name.text) => wants_value,
            // To count the rounds, or to ask whether there was one, takes no value.
            (Some(action), Some(name)) => {
                !is_collected && !name.text.starts_with('_') && action.mention(&name.text).is_some()
            }
            (Some(_), None) => false,
        };
        if let ElementKind::Symbol(Symbol::Rule(callee), _) = inner.kind
            && let Rule { ty: None, name: Name { text, .. }, .. } = &grammar.rules[callee]
            && is_taken
        {
            let help = if alternative.action.is_none() && alternative.elements.len() > 1 {
                "give it one, or leave it out of the value with an action: `x:X … => x`".to_owned()
            } else {
                format!("give it one: `{text}: Type -> …`")
            };
            let message = format!("`{text}` has no type, so its value is `()`\nhelp: {help}");
            report.lint(Lint::MissingValue, inner.loc, message);
        }
    }
}

/// The action names what is bound inside a group, and used nowhere there.
fn hidden_bindings(rule: &Rule, alternative: &Alternative, report: &mut Report) {
    let Some(action) = &alternative.action else { return };
    let mut bindings = Vec::new();
    alternative.walk(&mut |element| bindings.extend(&element.value));
    let inner_code = Element::code_in(&alternative.elements);
    let params = rule.params.iter().map(|param| &param.name);
    let own = alternative.elements.iter().flat_map(|e| e.value.iter().chain(&e.span));
    let visible: Vec<_> = params.chain(own).map(|name| &name.text).collect();
    for Name { text, loc } in bindings {
        if text != "_"
            && !visible.contains(&text)
            && action.mention(text).is_some()
            && inner_code.iter().all(|code| code.mention(text).is_none())
        {
            let message = format!(
                "`{text}` is bound inside a group, so the action after the group cannot see it\n\
                 help: bind the whole group instead: `{text}:(…)`"
            );
            report.lint(Lint::HiddenBinding, *loc, message);
        }
    }
}
