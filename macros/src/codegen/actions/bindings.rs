//! Where the names that each piece of code sees were bound, so that lints and editors point there.

use std::collections::{HashMap, HashSet};

use crate::codegen::Input;
use crate::grammar::{Alternative, Element, ElementKind, Grammar, RuleId};
use crate::syntax::Report;
use crate::syntax::{Code, CodeId, Loc, Name};

#[derive(Default)]
pub struct Bindings {
    rules: HashMap<CodeId, RuleId>,
    places: HashMap<(CodeId, String), Loc>,
    /// The bindings that several pieces of code mention.
    shared: HashSet<Loc>,
    /// Those that no code mentions. rustc is shown a variable for each, to warn of.
    pub unused: Vec<(RuleId, Vec<Name>)>,
}

struct Walk<'a> {
    found: Bindings,
    rule: RuleId,
    /// Innermost last.
    scope: Vec<&'a Name>,
    used: HashSet<Loc>,
    /// Those that can have no other purpose than to be used.
    expected: Vec<&'a Name>,
}

impl Bindings {
    pub fn new(grammar: &Grammar) -> Self {
        // In a grammar with views, a binding also names a method.
        let has_views = grammar.has_views();
        let mut found = Self::default();
        let mut seen = HashSet::new();
        for (id, rule) in grammar.rules.entries() {
            let scope: Vec<_> = rule.params.iter().map(|param| &param.name).collect();
            let mut walk = Walk {
                found,
                rule: id,
                scope: scope.clone(),
                used: HashSet::new(),
                expected: Vec::new(),
            };
            for alternative in &rule.alternatives {
                walk.alternative(alternative);
            }
            if let Some(fallback) = &rule.attributes.fallback {
                walk.found.rules.insert(fallback.id, id);
            }
            let mut unused = scope;
            if !has_views {
                unused.append(&mut walk.expected);
            }
            // The copies of a generic rule share their bindings.
            unused.retain(|name| {
                !walk.used.contains(&name.loc)
                    && !name.text.starts_with('_')
                    && seen.insert(name.loc)
            });
            found = walk.found;
            if !unused.is_empty() {
                found.unused.push((id, unused.into_iter().cloned().collect()));
            }
        }
        found
    }

    pub fn rule_of(&self, code: &Code) -> Option<RuleId> {
        self.rules.get(&code.id).copied()
    }

    pub fn is_shared(&self, code: &Code, name: &str) -> bool {
        self.place(code, name).is_some_and(|place| self.shared.contains(&place))
    }

    pub fn place(&self, code: &Code, name: &str) -> Option<Loc> {
        self.places.get(&(code.id, name.to_owned())).copied()
    }
}

impl<'a> Walk<'a> {
    fn alternative(&mut self, alternative: &'a Alternative) {
        let outer = self.scope.len();
        for element in &alternative.elements {
            self.element(element);
            self.scope.extend(element.span.iter().chain(&element.value));
        }
        if let Some(action) = &alternative.action {
            self.expected.extend(&self.scope[outer..]);
            self.code(action);
        }
        self.scope.truncate(outer);
    }

    fn element(&mut self, element: &'a Element) {
        match &element.kind {
            ElementKind::Symbol(_, arguments) => {
                for argument in arguments {
                    self.code(argument);
                }
            }
            ElementKind::Group(alternatives) => {
                for alternative in alternatives {
                    self.alternative(alternative);
                }
            }
            ElementKind::Optional(item) => self.element(item),
            ElementKind::Repeat(repeat) => {
                self.element(&repeat.item);
                if let Some((separator, _)) = &repeat.separator {
                    self.element(separator);
                }
            }
        }
    }

    fn code(&mut self, code: &Code) {
        self.found.rules.insert(code.id, self.rule);
        for mention in &code.mentions {
            if let Some(binding) = self.scope.iter().rfind(|name| name.text == mention.text) {
                if !self.used.insert(binding.loc) {
                    self.found.shared.insert(binding.loc);
                }
                self.found.places.insert((code.id, mention.text.clone()), binding.loc);
            }
        }
    }
}

/// Refuses a name for the reports that every action sees as something else.
pub fn check_names(input: &Input, report: &mut Report) {
    let options = &input.grammar.options;
    let Some(name) = &options.reports else { return };
    let is_context = options.context.as_ref().is_some_and(|context| context.name.text == name.text);
    if is_context || name.text == "span" {
        let other = if is_context { "the context" } else { "their byte range" };
        let message = format!(
            "actions already see {other} as `{}`\nhelp: choose another name, as in `#![reports(errors)]`",
            name.text
        );
        report.error(name.loc, message);
    }
}
