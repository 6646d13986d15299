//! Resolves the body of a rule.

use super::Resolver;
use crate::grammar::{Alternative, Element, ElementKind, Symbol, TerminalKind};
use crate::syntax::{self, Code, Guard, Loc, Reference, Repeat};

/// Each count of a bounded repetition has code of its own, and nested bounds multiply.
const MAX_COPIES: usize = 1024;

/// Where an element stands. A call in a guard has no arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Rule,
    Guard,
}

impl Resolver<'_> {
    /// `copies` is the product of the bounds around them.
    pub(super) fn alternatives(
        &mut self,
        list: &[syntax::Alternative<Reference>],
        copies: usize,
    ) -> Vec<Alternative> {
        let mut resolved = Vec::new();
        for alternative in list {
            resolved.push(self.alternative(alternative, copies, Within::Rule));
            let bindings = alternative.elements.iter().flat_map(|element| &element.value);
            let bindings = bindings.filter(|_| alternative.action.is_some());
            self.cut_off = bindings.map(|name| name.text.clone()).collect();
        }
        self.cut_off.clear();
        resolved
    }

    fn alternative(
        &mut self,
        alternative: &syntax::Alternative<Reference>,
        copies: usize,
        within: Within,
    ) -> Alternative {
        let syntax::Alternative { name, guard, elements, action, loc } = alternative;
        let mut bound = Vec::new();
        for binding in elements.iter().flat_map(|element| element.value.iter().chain(&element.span))
        {
            if binding.text != "_" && bound.contains(&&binding.text) {
                self.error(
                    binding.loc,
                    format!("`{}` is bound twice in this alternative", binding.text),
                );
            }
            bound.push(&binding.text);
        }
        Alternative {
            name: name.clone(),
            guard: guard.as_ref().map(|guard| self.guard(guard, copies)),
            elements: elements
                .iter()
                .map(|element| self.element(element, copies, within))
                .collect(),
            action: action.clone(),
            loc: *loc,
        }
    }

    fn guard(&mut self, guard: &Guard<Reference>, copies: usize) -> Guard<Symbol> {
        let pattern = guard.pattern.iter().map(|it| self.alternative(it, copies, Within::Guard));
        Guard { pattern: pattern.collect(), loc: guard.loc }
    }

    fn element(
        &mut self,
        element: &syntax::Element<Reference>,
        copies: usize,
        within: Within,
    ) -> Element {
        let loc = element.loc;
        let kind = match &element.kind {
            syntax::ElementKind::Symbol(reference, arguments) => {
                let symbol =
                    self.reversed_binding(element).unwrap_or_else(|| self.symbol(reference, loc));
                if within == Within::Rule {
                    self.check_arguments(symbol, arguments, loc);
                }
                ElementKind::Symbol(symbol, arguments.clone())
            }
            syntax::ElementKind::Group(list) if within == Within::Guard => ElementKind::Group(
                list.iter().map(|it| self.alternative(it, copies, within)).collect(),
            ),
            syntax::ElementKind::Group(list) => ElementKind::Group(self.alternatives(list, copies)),
            syntax::ElementKind::Optional(item) => {
                ElementKind::Optional(Box::new(self.element(item, copies, within)))
            }
            syntax::ElementKind::Repeat(repeat) => {
                let Repeat { item, min, max, separator } = &**repeat;
                let mut copies = copies * max.unwrap_or(*min).max(1);
                if copies > MAX_COPIES {
                    let help = "move the inner repetition into a rule";
                    self.error(
                        loc,
                        format!("nested bounds multiply to more than {MAX_COPIES}\nhelp: {help}"),
                    );
                    copies = 1;
                }
                let item = self.element(item, copies, within);
                let separator = separator
                    .as_ref()
                    .map(|(s, trailing)| (self.element(s, copies, within), *trailing));
                ElementKind::Repeat(Box::new(Repeat { item, min: *min, max: *max, separator }))
            }
        };
        Element {
            value: element.value.clone(),
            span: element.span.clone(),
            greedy: element.greedy,
            kind,
            loc,
        }
    }

    fn check_arguments(&mut self, symbol: Symbol, arguments: &[Code], loc: Loc) {
        let params = match symbol {
            Symbol::Rule(rule) => &self.grammar.rules[rule].params[..],
            Symbol::Terminal(_) => &[],
        };
        // A syntax error may have cost the rule its parameters.
        if params.len() != arguments.len() && !self.terminals.may_be_incomplete {
            let names: Vec<_> = params.iter().map(|param| &*param.name.text).collect();
            let message = wrong_count(&self.name_of(symbol), &names, arguments.len(), ['(', ')']);
            self.error(loc, message);
        }
    }

    pub(super) fn symbol(&mut self, reference: &Reference, loc: Loc) -> Symbol {
        let (name, arguments) = match reference {
            Reference::Name(name, arguments) => (name, arguments),
            Reference::Literal(literal) => {
                return Symbol::Terminal(
                    self.terminals.intern(TerminalKind::Literal(literal.clone()), loc),
                );
            }
        };
        let arguments: Vec<_> =
            arguments.iter().map(|(argument, loc)| self.symbol(argument, *loc)).collect();
        let plain = if let Some(&(_, symbol)) =
            self.scope.iter().find(|(parameter, _)| parameter == name)
        {
            symbol
        } else if let Some(&index) = self.by_name.get(name.as_str()) {
            let generics: Vec<_> =
                self.definitions[index].generics.iter().map(|g| &*g.text).collect();
            if generics.len() != arguments.len() {
                return self.broken(
                    name,
                    loc,
                    wrong_count(name, &generics, arguments.len(), ['<', '>']),
                );
            }
            return self.instance(index, arguments, loc);
        } else if self.terminals.is_declared(name) {
            Symbol::Terminal(self.terminals.intern(TerminalKind::Token(name.clone()), loc))
        } else {
            return self.undefined(name, loc);
        };
        if !arguments.is_empty() {
            self.error(loc, wrong_count(name, &[], arguments.len(), ['<', '>']));
        }
        plain
    }
}

fn wrong_count(name: &str, params: &[&str], given: usize, [open, close]: [char; 2]) -> String {
    if params.is_empty() {
        return format!("`{name}` takes no arguments in `{open}…{close}`");
    }
    let (count, plural) = (params.len(), if params.len() == 1 { "" } else { "s" });
    let params = params.join(", ");
    format!(
        "`{name}` takes {count} argument{plural}, but gets {given}\nhelp: its head is `{name}{open}{params}{close}`"
    )
}
