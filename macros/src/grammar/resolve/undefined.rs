//! Says what an undefined name may have been meant as.

use super::{Resolver, suggest};
use crate::grammar::Symbol;
use crate::syntax::{BAR_IN_ACTION, EMPTY, Element, ElementKind, Loc, Reference};

impl Resolver<'_> {
    pub(super) fn undefined(&mut self, name: &str, loc: Loc) -> Symbol {
        let help = self.help(name);
        self.undefined_with_help(name, loc, &help)
    }

    /// Reports `Expr:e` for `e:Expr`.
    pub(super) fn reversed_binding(&mut self, element: &Element<Reference>) -> Option<Symbol> {
        let binding = &element.value.as_ref()?.text;
        let ElementKind::Symbol(Reference::Name(name, _), _) = &element.kind else { return None };
        (self.is_defined(binding) && !self.is_defined(name)).then(|| {
            let help = format!("the name of a value comes first: `{name}:{binding}`");
            self.undefined_with_help(name, element.loc, &help)
        })
    }

    fn undefined_with_help(&mut self, name: &str, loc: Loc, help: &str) -> Symbol {
        // A declaration with a syntax error may have been meant to define it.
        if self.terminals.may_be_incomplete {
            return Symbol::Terminal(self.placeholder(name, loc));
        }
        self.broken(name, loc, format!("there is no rule or token `{name}`\nhelp: {help}"))
    }

    fn is_defined(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
            || self.terminals.is_declared(name)
            || self.scope.iter().any(|(parameter, _)| *parameter == name)
    }

    fn help(&self, name: &str) -> String {
        let help = match name {
            _ if self.cut_off.iter().any(|binding| binding == name) => BAR_IN_ACTION,
            "epsilon" | "eps" | "empty" | "EPSILON" | "EMPTY" | "ϵ" | "λ" => EMPTY,
            "EOF" | "EOI" | "SOI" => "leave it out: `parse` always reads the whole input",
            "skip" | "soft" | "include" => {
                "if a declaration starts here, end the rule before it with `;`"
            }
            _ => return self.spelling_help(name),
        };
        help.to_owned()
    }

    fn spelling_help(&self, name: &str) -> String {
        let rules = self.definitions.iter().map(|definition| &*definition.name.text);
        let known = rules
            .clone()
            .chain(self.terminals.declared_names())
            .chain(self.scope.iter().map(|(name, _)| *name));
        let is_lower_case = |name: &str| name.starts_with(char::is_lowercase);
        // Each search reads every name, and after many errors nobody reads the help.
        let is_read = self.reported.len() < 50 && !self.terminals.may_be_incomplete;
        let token = format!("`token {name} = r\"…\";`");
        match suggest::closest(name, known.take_while(|_| is_read)) {
            Some(closest) => format!("did you mean `{closest}`?"),
            None if !name.chars().any(char::is_lowercase) && name.chars().count() > 1 => {
                format!("declare a token with {token}, or quote a literal: `{name:?}`")
            }
            None if is_lower_case(name) && !rules.take(1).any(is_lower_case) => {
                format!("quote a literal: `{name:?}`, or declare a token with {token}")
            }
            None => {
                format!(
                    "add a rule for it, declare it with `token`, or quote a literal: `{name:?}`"
                )
            }
        }
    }
}
