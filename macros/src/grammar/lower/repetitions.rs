//! Lowers options and repetitions to helpers that end in their recursive call.

use super::{Lowering, Want};
use crate::grammar::*;
use crate::syntax::{Repeat, Trailing};

/// The ways to parse an element. A group's alternatives stay apart, so that their guards take part
/// in the choice whether to parse it at all.
type Choices = Vec<Production>;

/// Where in a repetition a helper starts.
#[derive(Clone, Copy)]
enum Position {
    BeforeItem(spell::Count),
    /// With at most so many to come.
    AfterItem(Option<usize>),
}

/// A repetition with its parts lowered.
struct List<'a> {
    element: &'a Element,
    repeat: &'a Repeat<Symbol>,
    item: Choices,
    /// The step that keeps an item.
    push: Vec<Item>,
    separator: Option<Choices>,
    trailing: Trailing,
}

impl Lowering<'_> {
    pub(super) fn option(
        &mut self,
        element: &Element,
        item: &Element,
        want: Want,
        items: &mut Vec<Item>,
    ) -> TypeId {
        let (choices, item_ty) = self.choices(item, want);
        let ty = self.ty(Type::Option(item_ty));
        let step = |op| if want == Want::Nothing { Vec::new() } else { vec![Item::Value(op)] };
        let mut productions = followed_by(&choices, &step(ValueOp::Some(ty)));
        productions.push(self.production(step(ValueOp::None(ty)), element.loc));
        items.push(Item::Call(self.helper(Role::Option, element, productions), element.loc));
        ty
    }

    pub(super) fn repetition(
        &mut self,
        element: &Element,
        repeat: &Repeat<Symbol>,
        want: Want,
        items: &mut Vec<Item>,
    ) -> TypeId {
        let (item, item_ty) = self.choices(&repeat.item, want);
        let ty = self.ty(Type::List(item_ty));
        let slot = (want != Want::Nothing).then(|| self.list_slot(&repeat.item, ty));
        let step = |op: fn(SlotId) -> ValueOp| slot.map(|slot| Item::Value(op(slot)));
        let list = List {
            element,
            repeat,
            item,
            push: Vec::from_iter(step(ValueOp::Push)),
            separator: repeat
                .separator
                .as_ref()
                .map(|(separator, _)| self.choices(separator, Want::Nothing).0),
            trailing: repeat
                .separator
                .as_ref()
                .map_or(Trailing::Forbidden, |&(_, trailing)| trailing),
        };
        items.extend(step(ValueOp::NewList));
        items.extend(match repeat.max {
            Some(max) => self.bounded(&list, max),
            None => self.unbounded(&list),
        });
        items.extend(step(ValueOp::Put));
        ty
    }

    /// Factoring can fill lists of the same symbols as one. It must not confuse other lists with them.
    fn list_slot(&mut self, item: &Element, ty: TypeId) -> SlotId {
        let mut symbols = Vec::new();
        item.walk(&mut |element| match element.kind {
            ElementKind::Symbol(symbol, _) if !self.grammar.is_bare_literal(element) => {
                symbols.push(symbol)
            }
            _ => {}
        });
        self.bnf.values.slot(&format!("<list of {symbols:?}>"), ty)
    }

    fn choices(&mut self, element: &Element, want: Want) -> (Choices, TypeId) {
        let want = if want == Want::Nothing { want } else { Want::Value };
        if let ElementKind::Group(alternatives) = &element.kind {
            return self.group(alternatives, element.loc, want);
        }
        let mut items = Vec::new();
        let ty = self.element(element, want, &mut items);
        (vec![self.production(items, element.loc)], ty)
    }

    fn unbounded(&mut self, list: &List) -> Vec<Item> {
        let (element, min) = (list.element, list.repeat.min);
        let again = self.part(Role::Loop, list, Position::AfterItem(None), Vec::new());
        let call = |id| vec![Item::Call(id, element.loc)];
        let tail = [list.push.clone(), call(again)].concat();
        let (mut productions, items);
        if min == 0 && list.separator.is_none() {
            (productions, items) = (followed_by(&list.item, &tail), call(again));
        } else {
            // All ways into the list share one round, so that the item's code stands once.
            let once = self.sequence(&list.repeat.item, list.item.clone());
            let round = self.production([&once[..], &tail].concat(), list.repeat.item.loc);
            let round =
                call(self.part(Role::Round, list, Position::BeforeItem((1, None)), vec![round]));
            let enter = if list.item.iter().any(|choice| choice.guard.is_some()) {
                followed_by(&list.item, &tail)
            } else {
                vec![self.production(round.clone(), list.repeat.item.loc)]
            };
            let needs_option = min == 0 || list.trailing == Trailing::Allowed;
            let option = if needs_option {
                self.optional(list, Position::BeforeItem((0, None)), enter.clone())
            } else {
                Vec::new()
            };
            productions = match (&list.separator, list.trailing) {
                (None, _) => enter,
                (Some(separator), Trailing::Forbidden) => followed_by(separator, &round),
                (Some(separator), Trailing::Allowed) => followed_by(separator, &option),
            };
            items = match min {
                0 => option,
                1 => round,
                _ => [
                    [once, list.push.clone(), self.separator_once(list)].concat().repeat(min - 1),
                    round,
                ]
                .concat(),
            };
        }
        productions.push(self.production(Vec::new(), element.loc));
        self.bnf.nonterminals[again].productions = productions;
        items
    }

    /// Built from the end: `rest` is what may come after `count` items.
    fn bounded(&mut self, list: &List, max: usize) -> Vec<Item> {
        let once =
            [self.sequence(&list.repeat.item, list.item.clone()), list.push.clone()].concat();
        let separator_once =
            if list.repeat.min > 1 { self.separator_once(list) } else { Vec::new() };
        let mut rest = match (&list.separator, list.trailing) {
            (Some(separator), Trailing::Allowed) => {
                self.optional(list, Position::AfterItem(Some(0)), separator.clone())
            }
            _ => Vec::new(),
        };
        for count in (0..max).rev() {
            let separator = list.separator.as_ref().filter(|_| count > 0);
            let left = Some(max - count);
            let (before, after) = (Position::BeforeItem((0, left)), Position::AfterItem(left));
            rest = if count < list.repeat.min {
                [if count > 0 { &separator_once[..] } else { &[] }, &once, &rest].concat()
            } else if let (Some(separator), Trailing::Forbidden) = (separator, list.trailing) {
                self.optional(list, after, followed_by(separator, &[&once[..], &rest].concat()))
            } else {
                let option = self.optional(
                    list,
                    before,
                    followed_by(&list.item, &[&list.push[..], &rest].concat()),
                );
                separator.map_or(option.clone(), |separator| {
                    self.optional(list, after, followed_by(separator, &option))
                })
            };
        }
        rest
    }

    fn separator_once(&mut self, list: &List) -> Vec<Item> {
        match (&list.repeat.separator, &list.separator) {
            (Some((element, _)), Some(choices)) => self.sequence(element, choices.clone()),
            _ => Vec::new(),
        }
    }

    /// A call of one of the choices, or of nothing.
    fn optional(&mut self, list: &List, position: Position, mut choices: Choices) -> Vec<Item> {
        let loc = list.element.loc;
        choices.push(self.production(Vec::new(), loc));
        vec![Item::Call(self.part(Role::Option, list, position, choices), loc)]
    }

    fn part(&mut self, role: Role, list: &List, position: Position, choices: Choices) -> NtId {
        let id = self.helper(role, list.element, choices);
        self.bnf.nonterminals[id].remainder = Some(match position {
            Position::BeforeItem(count) => {
                spell::list(self.grammar, list.repeat, count, spell::Style::Symbols)
            }
            Position::AfterItem(max) => spell::rest_of_list(self.grammar, list.repeat, max),
        });
        id
    }
}

fn followed_by(choices: &Choices, tail: &[Item]) -> Choices {
    let mut choices = choices.clone();
    for choice in &mut choices {
        choice.items.extend(tail);
    }
    choices
}
