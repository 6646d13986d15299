//! Lowers the user's rules to productions, with the steps that build trees and values.

mod alternatives;
mod repetitions;

use std::collections::HashMap;

use super::*;
use crate::base::Id;
use crate::syntax::{Code, Loc};

/// Whether something's value is needed, and as what.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Want {
    Nothing,
    Value,
    As(TypeId),
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    bnf: Bnf,
    spellings: HashMap<String, TypeId>,
    unit: TypeId,
    rule: RuleId,
    greedy: Option<Loc>,
    /// Whether all code needs to know where its alternative starts.
    watches_code: bool,
    /// The parameters and bindings in sight, innermost last.
    scope: Vec<SlotId>,
}

pub fn lower(grammar: &Grammar) -> Bnf {
    let mut bnf = Bnf::default();
    let (unit, text) = (bnf.values.unit(), bnf.values.types.intern(Type::Text));
    let spellings = HashMap::from([("()".to_owned(), unit), ("&'inputstr".to_owned(), text)]);
    let mut lowering = Lowering {
        grammar,
        bnf,
        spellings,
        unit,
        rule: RuleId::new(0),
        greedy: None,
        watches_code: grammar.recovers_values() || grammar.options.max_chain.is_some(),
        scope: Vec::new(),
    };
    for terminal in grammar.terminals.iter() {
        let ty = terminal.value_type().map_or(text, |ty| lowering.written(ty));
        lowering.bnf.values.terminals.push(ty);
    }
    for (id, rule) in grammar.rules.entries() {
        lowering.head(id, rule);
    }
    for (alt, rule, alternative) in grammar.alternatives() {
        lowering.top_alternative(alt, rule, alternative);
    }
    lowering.bnf.entries = grammar.entries.iter().map(|rule| NtId::new(rule.index())).collect();
    lowering.bnf
}

impl Lowering<'_> {
    fn written(&mut self, ty: &Code) -> TypeId {
        *self
            .spellings
            .entry(ty.spelling())
            .or_insert_with(|| self.bnf.values.types.intern(Type::Written(ty.id)))
    }

    fn ty(&mut self, ty: Type) -> TypeId {
        self.bnf.values.types.intern(ty)
    }

    fn head(&mut self, id: RuleId, rule: &Rule) {
        let params = rule.params.iter().map(|param| {
            let ty = self.written(&param.ty);
            self.bnf.values.slot(&param.name.text, ty)
        });
        let params = params.collect();
        let result = rule.ty.as_ref().map_or(self.unit, |ty| self.written(ty));
        let fallback = rule.attributes.fallback.clone().map(|code| {
            self.bnf.values.evals.push(Eval::Action { code, reads: Reads::default(), result })
        });
        self.bnf.values.signatures.push(Signature { params, result, fallback });
        self.bnf.nonterminals.push(Nonterminal {
            role: Role::Rule,
            rule: id,
            name: rule.name.text.clone(),
            remainder: None,
            loc: rule.name.loc,
            greedy: rule.attributes.greedy,
            productions: Vec::new(),
        });
    }

    fn top_alternative(&mut self, alt: AltId, rule: RuleId, alternative: &Alternative) {
        let Signature { params, result, fallback } = self.bnf.values.signatures[rule].clone();
        (self.rule, self.scope) = (rule, params);
        self.greedy = self.grammar.rules[rule].attributes.greedy;
        let want = if result == self.unit { Want::Nothing } else { Want::As(result) };
        let start = [alternatives::START, &self.grammar.rules[rule].name.text].concat();
        let (mut production, _) = self.alternative(alternative, want, &start);
        if let Some(action) = fallback {
            self.add_fallback(&mut production.items, action, result, &start);
        }
        production.items.insert(0, Item::Tree(TreeOp::Open));
        production.items.push(Item::Tree(TreeOp::Close(alt)));
        self.bnf.nonterminals[NtId::new(rule.index())].productions.push(production);
    }

    /// Makes the fallback the last step that needs the start of the alternative.
    fn add_fallback(&mut self, items: &mut Vec<Item>, action: EvalId, ty: TypeId, start: &str) {
        let start = self.bnf.values.offset_slot(start);
        let forget = Item::Value(ValueOp::Forget(start));
        if items.pop_if(|last| *last == forget).is_none() {
            items.insert(0, Item::Value(ValueOp::Start(start)));
        }
        items.extend([self.eval(Eval::Fallback { action, ty, start }), forget]);
    }

    /// Adds the element's items, and gives the type that they leave in the register.
    fn element(&mut self, element: &Element, want: Want, items: &mut Vec<Item>) -> TypeId {
        let outer = self.greedy;
        self.greedy = element.greedy.or(outer);
        let ty = match &element.kind {
            ElementKind::Symbol(Symbol::Terminal(terminal), _) => {
                items.push(Item::Terminal(*terminal, element.loc));
                self.bnf.values.terminals[*terminal]
            }
            ElementKind::Symbol(Symbol::Rule(rule), arguments) => {
                self.call(element, *rule, arguments, items)
            }
            ElementKind::Group(alternatives) => {
                let (productions, ty) = self.group(alternatives, element.loc, want);
                items.extend(self.sequence(element, productions));
                ty
            }
            ElementKind::Optional(item) => self.option(element, item, want, items),
            ElementKind::Repeat(repeat) => self.repetition(element, repeat, want, items),
        };
        self.greedy = outer;
        ty
    }

    fn call(
        &mut self,
        element: &Element,
        rule: RuleId,
        arguments: &[Code],
        items: &mut Vec<Item>,
    ) -> TypeId {
        let Signature { params, result, .. } = self.bnf.values.signatures[rule].clone();
        if !arguments.is_empty() {
            let reads = self.reads(arguments);
            let arguments = params.iter().copied().zip(arguments.iter().cloned()).collect();
            items.push(self.eval(Eval::Arguments { arguments, reads }));
        }
        items.push(Item::Call(NtId::new(rule.index()), element.loc));
        items.extend(params.iter().rev().map(|&param| Item::Value(ValueOp::Forget(param))));
        self.bnf.greedy_calls.extend(element.greedy.map(|attribute| (element.loc, attribute)));
        result
    }

    fn group(
        &mut self,
        alternatives: &[Alternative],
        loc: Loc,
        mut want: Want,
    ) -> (Vec<Production>, TypeId) {
        if want == Want::Value && alternatives.iter().any(alternatives::computes) {
            want = Want::As(self.ty(Type::Inferred(loc, self.rule)));
        }
        let mut lowered: Vec<_> =
            alternatives.iter().map(|it| self.alternative(it, want, alternatives::START)).collect();
        let mut result = lowered[0].1;
        if want == Want::Value && lowered.iter().any(|(_, ty)| *ty != result) {
            result = self.ty(Type::Inferred(loc, self.rule));
            for (production, ty) in &mut lowered {
                let loc = production.origins[0].loc;
                production.items.push(self.eval(Eval::Ascribe { from: *ty, to: result, loc }));
            }
        }
        (lowered.into_iter().map(|(production, _)| production).collect(), result)
    }

    /// Items that parse one of the productions. A lone one needs no helper.
    fn sequence(&mut self, element: &Element, mut productions: Vec<Production>) -> Vec<Item> {
        match &mut productions[..] {
            [only] if only.guard.is_none() => std::mem::take(&mut only.items),
            _ => vec![Item::Call(self.helper(Role::Group, element, productions), element.loc)],
        }
    }

    fn helper(&mut self, role: Role, element: &Element, productions: Vec<Production>) -> NtId {
        let name = spell::element(self.grammar, element, spell::Style::Symbols);
        let (rule, loc, greedy) = (self.rule, element.loc, self.greedy);
        self.bnf.nonterminals.push(Nonterminal {
            role,
            rule,
            name,
            remainder: None,
            loc,
            greedy,
            productions,
        })
    }

    fn production(&self, items: Vec<Item>, loc: Loc) -> Production {
        Production::new(items, Origin { rule: self.rule, loc })
    }

    fn eval(&mut self, eval: Eval) -> Item {
        Item::Value(ValueOp::Eval(self.bnf.values.evals.push(eval)))
    }
}
