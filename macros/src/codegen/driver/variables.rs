//! Turns the steps of the value machine into assignments to Rust variables.
//!
//! ```text
//! Take(a)       a1 = register          the register is a variable for each type
//! Take(a)       a2 = register          a slot has one for each depth, and means its newest
//! Put(a)        register = a2
//! Forget(a)                            only the scope changes
//! ```
//!
//! The depth names the variable, so paths that meet with equal scopes need no moves to agree.

use std::collections::HashMap;

use super::flow::{FunctionId, Pure, Statement, StatementKind, Var};
use crate::base::IdVec;
use crate::grammar::{Eval, EvalId, Item, Reads, SlotId, Type, TypeId, ValueOp, Values};

/// The variables that exist at a place in a rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Scope {
    function: FunctionId,
    /// Sorted, so that paths that meet agree.
    slots: Vec<SlotId>,
    /// The type that each checkpoint holds.
    holds: Vec<Option<TypeId>>,
    /// Those in progress, innermost last.
    rewinds: Vec<Rewind>,
    /// Where the steps are taken to happen, if that is not the present.
    place: Option<Place>,
}

/// The two offsets that a span can be made of: where the next token starts, and the last one ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    next_start: Option<Var>,
    last_end: Option<Var>,
}

/// What a `Forward` has to restore.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Rewind {
    /// The type of the value that was put aside.
    keep: TypeId,
    left: Option<Place>,
}

impl Scope {
    pub fn new(function: FunctionId) -> Self {
        Self { function, slots: Vec::new(), holds: Vec::new(), rewinds: Vec::new(), place: None }
    }

    fn count(&self, slot: SlotId) -> usize {
        self.slots.iter().filter(|&&other| other == slot).count()
    }
}

/// With a function, a depth and a type, this names a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Purpose {
    Slot(SlotId),
    Held,
    HeldStart,
    HeldEnd,
    PutAside,
}

pub struct Variables<'a> {
    values: &'a Values,
    offset: TypeId,
    types: IdVec<Var, TypeId>,
    /// All rules share these, so that a result needs no move on its way to a caller.
    registers: HashMap<TypeId, Var>,
    named: HashMap<(FunctionId, Purpose, usize, TypeId), Var>,
}

impl<'a> Variables<'a> {
    pub fn new(values: &'a Values) -> Self {
        Self {
            values,
            offset: values.offset(),
            types: IdVec::default(),
            registers: HashMap::new(),
            named: HashMap::new(),
        }
    }

    /// The type of each variable.
    pub fn finish(self) -> IdVec<Var, TypeId> {
        self.types
    }

    pub fn register(&mut self, ty: TypeId) -> Option<Var> {
        (self.values.types[ty] != Type::Unit)
            .then(|| *self.registers.entry(ty).or_insert_with(|| self.types.push(ty)))
    }

    pub fn fresh_offset(&mut self) -> Var {
        self.types.push(self.offset)
    }

    pub fn begin(&mut self, scope: &mut Scope, slot: SlotId) -> Option<Var> {
        scope.slots.insert(scope.slots.partition_point(|&other| other < slot), slot);
        self.newest(scope, slot)
    }

    pub fn newest(&mut self, scope: &Scope, slot: SlotId) -> Option<Var> {
        self.named(scope, Purpose::Slot(slot), scope.count(slot), self.values.slots[slot].ty)
    }

    fn end(&mut self, scope: &mut Scope, slot: SlotId) -> Option<Var> {
        let var = self.newest(scope, slot);
        if let Ok(index) = scope.slots.binary_search(&slot) {
            scope.slots.remove(index);
        }
        var
    }

    fn named(&mut self, scope: &Scope, purpose: Purpose, depth: usize, ty: TypeId) -> Option<Var> {
        let key = (scope.function, purpose, depth, ty);
        (self.values.types[ty] != Type::Unit)
            .then(|| *self.named.entry(key).or_insert_with(|| self.types.push(ty)))
    }

    pub fn step(&mut self, scope: &mut Scope, item: Item, statements: &mut Vec<Statement>) {
        match item {
            Item::Value(op) => self.value_step(scope, op, statements),
            Item::Hold(ty) => {
                let depth = scope.holds.len();
                let place = self.checkpoint(scope, depth);
                statements.push(Statement::pure(Pure::NextStart, place.next_start, &[]));
                statements.push(Statement::pure(Pure::LastEnd, place.last_end, &[]));
                if let Some(ty) = ty {
                    let held = self.named(scope, Purpose::Held, depth, ty);
                    let register = self.register(ty);
                    transfer(held, register, statements);
                }
                scope.holds.push(ty);
            }
            Item::Resume(back) => {
                let depth = scope.holds.len() - 1 - back;
                scope.place = Some(self.checkpoint(scope, depth));
                if let Some(ty) = scope.holds[depth] {
                    let register = self.register(ty);
                    let held = self.named(scope, Purpose::Held, depth, ty);
                    transfer(register, held, statements);
                }
            }
            Item::Release(count) => {
                scope.holds.truncate(scope.holds.len() - count);
                scope.place = None;
            }
            Item::Terminal(..) | Item::Call(..) | Item::Tree(_) => {}
        }
    }

    fn checkpoint(&mut self, scope: &Scope, depth: usize) -> Place {
        let next_start = self.named(scope, Purpose::HeldStart, depth, self.offset);
        let last_end = self.named(scope, Purpose::HeldEnd, depth, self.offset);
        Place { next_start, last_end }
    }

    fn value_step(&mut self, scope: &mut Scope, op: ValueOp, statements: &mut Vec<Statement>) {
        let Values { slots, types, .. } = self.values;
        let item_of = |ty: TypeId| {
            if let Type::List(item) | Type::Option(item) = types[ty] { item } else { ty }
        };
        let statement = match op {
            ValueOp::Take(slot) => {
                let var = self.begin(scope, slot);
                let register = self.register(slots[slot].ty);
                return transfer(var, register, statements);
            }
            ValueOp::Put(slot) => {
                return transfer(self.register(slots[slot].ty), self.end(scope, slot), statements);
            }
            ValueOp::Forget(slot) => {
                self.end(scope, slot);
                return;
            }
            ValueOp::Start(slot) => match scope.place {
                Some(place) => {
                    Statement::pure(Pure::Move, self.begin(scope, slot), &[place.next_start])
                }
                None => Statement::pure(Pure::NextStart, self.begin(scope, slot), &[]),
            },
            ValueOp::Range { start, range } => {
                let bounds = [self.end(scope, start), self.last_end(scope, statements)];
                Statement::pure(Pure::Range, self.begin(scope, range), &bounds)
            }
            ValueOp::Some(ty) => {
                Statement::pure(Pure::Some, self.register(ty), &[self.register(item_of(ty))])
            }
            ValueOp::None(ty) => Statement::pure(Pure::None, self.register(ty), &[]),
            ValueOp::NewList(slot) => Statement::pure(Pure::NewList, self.begin(scope, slot), &[]),
            ValueOp::Push(slot) => {
                let list = self.newest(scope, slot);
                Statement::pure(Pure::Push, list, &[list, self.register(item_of(slots[slot].ty))])
            }
            ValueOp::Eval(id) => self.eval(scope, id, statements),
            ValueOp::Rewind { origin, keep } => {
                let aside = self.named(scope, Purpose::PutAside, scope.rewinds.len(), keep);
                let register = self.register(keep);
                transfer(aside, register, statements);
                let origin = self.newest(scope, origin);
                let left = scope.place.replace(Place { next_start: origin, last_end: origin });
                scope.rewinds.push(Rewind { keep, left });
                return;
            }
            ValueOp::Forward => {
                let Some(Rewind { keep, left }) = scope.rewinds.pop() else { return };
                scope.place = left;
                let register = self.register(keep);
                let aside = self.named(scope, Purpose::PutAside, scope.rewinds.len(), keep);
                return transfer(register, aside, statements);
            }
        };
        statements.push(statement);
    }

    pub fn eval(
        &mut self,
        scope: &mut Scope,
        id: EvalId,
        statements: &mut Vec<Statement>,
    ) -> Statement {
        match &self.values.evals[id] {
            &Eval::Ascribe { from, to, .. } => {
                Statement::pure(Pure::Ascribe(id), self.register(to), &[self.register(from)])
            }
            &Eval::Fallback { action, ty, start } => {
                let value = self.register(ty);
                let uses = vec![self.newest(scope, start), self.last_end(scope, statements), value];
                Statement::new(StatementKind::Fallback(action), vec![value], uses)
            }
            Eval::Tuple { parts, result } => {
                let mut parts: Vec<_> =
                    parts.iter().rev().map(|&part| self.end(scope, part)).collect();
                parts.reverse();
                Statement::pure(Pure::Tuple, self.register(*result), &parts)
            }
            Eval::Action { reads, result, .. } => {
                let uses = self.reads(scope, reads, statements);
                Statement::new(StatementKind::Code(id), vec![self.register(*result)], uses)
            }
            Eval::Arguments { arguments, reads } => {
                let uses = self.reads(scope, reads, statements);
                let defs = arguments.iter().map(|(slot, _)| self.begin(scope, *slot)).collect();
                Statement::new(StatementKind::Code(id), defs, uses)
            }
        }
    }

    fn reads(
        &mut self,
        scope: &Scope,
        reads: &Reads,
        statements: &mut Vec<Statement>,
    ) -> Vec<Option<Var>> {
        let mut uses: Vec<_> =
            reads.bindings.iter().map(|&slot| self.newest(scope, slot)).collect();
        if let Some(start) = reads.start {
            uses.extend([self.newest(scope, start), self.last_end(scope, statements)]);
        }
        uses
    }

    fn last_end(&mut self, scope: &Scope, statements: &mut Vec<Statement>) -> Option<Var> {
        scope.place.map(|place| place.last_end).unwrap_or_else(|| {
            let end = Some(self.fresh_offset());
            statements.push(Statement::pure(Pure::LastEnd, end, &[]));
            end
        })
    }
}

fn transfer(to: Option<Var>, from: Option<Var>, statements: &mut Vec<Statement>) {
    if to.is_some() {
        statements.push(Statement::pure(Pure::Move, to, &[from]));
    }
}
