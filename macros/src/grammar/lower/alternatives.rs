//! Lowers one alternative: its bindings, its action, or the value that it has without one.

use super::{Lowering, Want};
use crate::grammar::*;
use crate::syntax::{self, Code, Name};

/// The variable with the offset where an alternative starts. Each rule adds its own name, so that
/// factoring can enter several rules at once without one's start hiding another's.
pub(super) const START: &str = "<start>";

impl Lowering<'_> {
    pub(super) fn alternative(
        &mut self,
        alternative: &Alternative,
        want: Want,
        start: &str,
    ) -> (Production, TypeId) {
        let Alternative { elements, loc, .. } = alternative;
        let action = alternative.action.as_ref().filter(|_| computes(alternative));
        let parts = if want == Want::Nothing || action.is_some() {
            Vec::new()
        } else {
            self.parts(alternative)
        };
        let (outer_scope, mut items, mut variables) = (self.scope.len(), Vec::new(), Vec::new());
        let mut own_code: Vec<_> = action.into_iter().collect();
        for element in elements {
            arguments_outside_groups(element, &mut own_code);
        }
        if own_code.into_iter().any(|code| self.needs_start(code)) {
            variables.push(self.bnf.values.offset_slot(start));
            self.scope.push(variables[0]);
            items.push(Item::Value(ValueOp::Start(variables[0])));
        }

        let (mut ty, mut held) = (self.unit, Vec::new());
        for (i, element) in elements.iter().enumerate() {
            let is_read = |name: &&Name| is_mentioned(&name.text, &elements[i + 1..], action);
            let (value, span) =
                (element.value.as_ref().filter(is_read), element.span.as_ref().filter(is_read));
            let is_part = parts.contains(&i);
            let want = match (value, is_part) {
                (None, false) => Want::Nothing,
                (None, true) if parts.len() == 1 => want,
                _ => Want::Value,
            };
            let start = span.map(|_| self.bnf.values.offset_slot("<element>"));
            items.extend(start.map(|start| Item::Value(ValueOp::Start(start))));
            let element_ty = self.element(element, want, &mut items);
            if let (Some(name), Some(start)) = (span, start) {
                let span_ty = self.ty(Type::Span);
                let range = self.bnf.values.slot(&name.text, span_ty);
                items.push(Item::Value(ValueOp::Range { start, range }));
                self.scope.push(range);
                variables.push(range);
            }
            ty = if is_part { element_ty } else { ty };
            let stays_in_register = is_part && parts.len() == 1 && i + 1 == elements.len();
            if want != Want::Nothing && !stays_in_register {
                let slot =
                    self.bnf.values.slot(value.map_or("<part>", |name| &name.text), element_ty);
                items.push(Item::Value(ValueOp::Take(slot)));
                self.scope.extend(value.map(|_| slot));
                if is_part { &mut held } else { &mut variables }.push(slot);
            }
        }

        if let Some(code) = action {
            ty = if let Want::As(ty) = want {
                ty
            } else {
                self.ty(Type::Inferred(code.loc, self.rule))
            };
            let reads = self.reads(std::slice::from_ref(code));
            items.push(self.eval(Eval::Action { code: code.clone(), reads, result: ty }));
        } else if let [only] = held[..] {
            items.push(Item::Value(ValueOp::Put(only)));
        } else if !held.is_empty() {
            ty = self
                .ty(Type::Tuple(held.iter().map(|&slot| self.bnf.values.slots[slot].ty).collect()));
            items.push(self.eval(Eval::Tuple { parts: held, result: ty }));
        }
        if let Want::As(to) = want
            && to != ty
        {
            let loc = alternative.action.as_ref().map_or(*loc, |action| action.loc);
            items.push(self.eval(Eval::Ascribe { from: ty, to, loc }));
            ty = to;
        }
        items.extend(variables.iter().rev().map(|&slot| Item::Value(ValueOp::Forget(slot))));
        self.scope.truncate(outer_scope);
        let guard = alternative.guard.as_ref().map(|guard| self.guard(guard));
        (Production { guard, ..self.production(items, *loc) }, ty)
    }

    /// The elements that make the value, if no code does.
    fn parts(&self, alternative: &Alternative) -> Vec<usize> {
        match (&alternative.elements[..], passed_on(alternative)) {
            (_, Some(only)) => vec![only],
            ([_], None) => vec![0],
            (elements, None) => (0..elements.len())
                .filter(|&i| !self.grammar.is_bare_literal(&elements[i]))
                .collect(),
        }
    }

    pub(super) fn reads(&mut self, code: &[Code]) -> Reads {
        let mut bindings = Vec::new();
        for mention in code.iter().flat_map(|code| &code.mentions).filter(|name| name.text != "_") {
            let slot =
                self.scope.iter().rfind(|&&slot| self.bnf.values.slots[slot].name == mention.text);
            bindings.extend(slot.filter(|slot| !bindings.contains(*slot)).copied());
        }
        let is_start = |slot: &SlotId| self.bnf.values.slots[*slot].name.starts_with(START);
        let start = self.scope.iter().copied().rfind(is_start);
        Reads { bindings, start: start.filter(|_| code.iter().any(|code| self.needs_start(code))) }
    }

    fn needs_start(&self, code: &Code) -> bool {
        self.watches_code || code.needs_span()
    }

    fn guard(&mut self, guard: &syntax::Guard<Symbol>) -> Guard {
        let Some(row) = fixed_row(guard) else {
            return Guard {
                positions: Vec::new(),
                pattern: Some(self.pattern(guard)),
                loc: guard.loc,
            };
        };
        let position = |choices: &Vec<_>| {
            let mut terminals = Terminals::default();
            for &symbol in choices {
                if let Symbol::Terminal(terminal) = symbol {
                    terminals.add_all(&self.grammar.matching(terminal));
                }
            }
            terminals
        };
        Guard { positions: row.iter().map(position).collect(), pattern: None, loc: guard.loc }
    }

    fn pattern(&mut self, guard: &syntax::Guard<Symbol>) -> NtId {
        let first_helper = self.bnf.nonterminals.len();
        let (productions, _) = self.group(&guard.pattern, guard.loc, Want::Nothing);
        let group = Element::plain(ElementKind::Group(guard.pattern.clone()), guard.loc);
        let id = self.helper(Role::Group, &group, productions);
        self.bnf.nonterminals[id].name.insert(0, '&');
        // A call makes no parameters here, so it must not forget any.
        for helper in self.bnf.nonterminals.iter_mut().skip(first_helper) {
            for production in &mut helper.productions {
                production.items.retain(|item| item.is_symbol());
            }
        }
        id
    }
}

/// Whether it has an action that does more than pass a binding on.
pub fn computes(alternative: &Alternative) -> bool {
    alternative.action.is_some() && passed_on(alternative).is_none()
}

/// The element of `x:X … => x`. Running no code there lets a last call be a jump.
fn passed_on(alternative: &Alternative) -> Option<usize> {
    let action = alternative.action.as_ref()?;
    alternative
        .elements
        .iter()
        .position(|e| e.value.as_ref().is_some_and(|name| action.is_just(&name.text)))
}

fn is_mentioned(name: &str, later: &[Element], action: Option<&Code>) -> bool {
    let mut code = Element::code_in(later).into_iter().chain(action);
    name != "_" && code.any(|code| code.mention(name).is_some())
}

fn arguments_outside_groups<'a>(element: &'a Element, code: &mut Vec<&'a Code>) {
    match &element.kind {
        ElementKind::Symbol(_, arguments) => code.extend(arguments),
        ElementKind::Group(_) => {}
        ElementKind::Optional(item) => arguments_outside_groups(item, code),
        ElementKind::Repeat(repeat) => {
            arguments_outside_groups(&repeat.item, code);
            if let Some((separator, _)) = &repeat.separator {
                arguments_outside_groups(separator, code);
            }
        }
    }
}
