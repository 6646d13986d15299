//! What steps and calls do to the variables and the register, which decides how they may move.

use crate::base::graph::{postorder, reachable, reversed};
use crate::base::{BitSet, IdVec};
use crate::grammar::*;
use crate::rewrite::corner::is_save;

#[derive(Clone, Default)]
pub struct Effect {
    /// The variables of the surroundings that it uses, once for each. Those in `changes` and
    /// `ends` are here too.
    pub uses: Vec<SlotId>,
    pub changes: Vec<SlotId>,
    pub ends: Vec<SlotId>,
    pub makes: Vec<SlotId>,
    pub register: Register,
    pub runs_user_code: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Register {
    #[default]
    Untouched,
    Reads(TypeId),
    Overwrites,
}

impl Effect {
    pub fn slots(&self) -> impl Iterator<Item = SlotId> {
        self.uses.iter().chain(&self.makes).copied()
    }

    /// Becomes the effect of itself and then `next`.
    fn then(&mut self, next: &Self) {
        for &slot in &next.uses {
            let own = self.makes.iter().position(|&made| made == slot);
            match own {
                Some(at) if next.ends.contains(&slot) => {
                    self.makes.remove(at);
                }
                Some(_) => {}
                None => {
                    self.ends.extend(next.ends.contains(&slot).then_some(slot));
                    self.uses.extend((!self.uses.contains(&slot)).then_some(slot));
                }
            }
        }
        self.makes.extend(&next.makes);
        self.runs_user_code |= next.runs_user_code;
        if self.register == Register::Untouched {
            self.register = next.register;
        }
    }
}

pub struct Effects<'a> {
    bnf: &'a Bnf,
    runs_user_code: BitSet<NtId>,
    /// The caller's variables that each nonterminal uses.
    uses: IdVec<NtId, BitSet<SlotId>>,
    /// The type of the value that a helper needs in the register when it starts.
    needs: IdVec<NtId, Option<TypeId>>,
    /// The type of the value that each nonterminal must leave there.
    pub leaves: IdVec<NtId, Option<TypeId>>,
}

impl<'a> Effects<'a> {
    pub fn new(bnf: &'a Bnf) -> Self {
        let len = bnf.nonterminals.len();
        let calls = bnf.calls();
        let is_user_code = |item: &Item| matches!(*item, Item::Value(ValueOp::Eval(eval)) if bnf.values.evals[eval].is_user_code());
        let has_code = |&id: &NtId| {
            bnf.nonterminals[id].productions.iter().any(|p| p.items.iter().any(is_user_code))
        };
        let mut effects = Self {
            bnf,
            runs_user_code: reachable(&reversed(&calls), calls.ids().filter(has_code)),
            uses: IdVec::filled(BitSet::default(), len),
            needs: IdVec::filled(None, len),
            leaves: IdVec::filled(None, len),
        };
        for (id, rule) in bnf.nonterminals.entries().filter(|(_, nt)| nt.role == Role::Rule) {
            let Signature { params, result, .. } = &bnf.values.signatures[rule.rule];
            effects.uses[id] = params.iter().copied().collect();
            effects.leaves[id] = effects.unless_unit(*result);
        }
        // Some facts pass to callers and some to callees, so the sweeps go both ways.
        let mut order = postorder(&calls, calls.ids());
        loop {
            let mut grew = false;
            for &id in &order {
                grew |= effects.learn(id);
            }
            if !grew {
                break;
            }
            order.reverse();
        }
        effects
    }

    /// Returns whether anything was new.
    fn learn(&mut self, id: NtId) -> bool {
        let all = &self.bnf.nonterminals;
        let mut grew = false;
        let mut note = |known: &mut Option<TypeId>, ty: Option<TypeId>| {
            grew |= known.is_none() && ty.is_some();
            *known = known.or(ty);
        };
        let mut uses = BitSet::default();
        for Production { items, .. } in &all[id].productions {
            let mut live = self.leaves[id];
            for &item in items.iter().rev() {
                if let Some(helper) = item.callee().filter(|&to| all[to].role != Role::Rule) {
                    note(&mut self.leaves[helper], live);
                }
                live = match self.register(item) {
                    Register::Untouched => live,
                    Register::Reads(ty) => Some(ty),
                    Register::Overwrites => None,
                };
            }
            if all[id].role != Role::Rule {
                note(&mut self.needs[id], live);
                for slot in self.of_all(items).uses {
                    uses.insert(slot);
                }
            }
        }
        self.uses[id].add_all(&uses) || grew
    }

    pub fn of_all(&self, items: &[Item]) -> Effect {
        let mut items = items.iter();
        let mut effect = items.next().map(|&item| self.of(item)).unwrap_or_default();
        for &item in items {
            effect.then(&self.of(item));
        }
        effect
    }

    fn of(&self, item: Item) -> Effect {
        let mut effect = Effect { register: self.register(item), ..Effect::default() };
        let Effect { uses, changes, ends, makes, runs_user_code, .. } = &mut effect;
        let mut read = |reads: &Reads| uses.extend(reads.bindings.iter().chain(&reads.start));
        match item {
            Item::Call(callee, _) => {
                uses.extend(self.uses[callee].iter());
                *runs_user_code = self.runs_user_code.contains(callee);
            }
            Item::Value(op) => match op {
                ValueOp::Take(slot) | ValueOp::Start(slot) | ValueOp::NewList(slot) => {
                    makes.push(slot);
                }
                ValueOp::Put(slot) | ValueOp::Forget(slot) => ends.push(slot),
                ValueOp::Range { start, range } => (*ends, *makes) = (vec![start], vec![range]),
                ValueOp::Push(list) => changes.push(list),
                ValueOp::Rewind { origin, .. } => uses.push(origin),
                ValueOp::Eval(eval) => {
                    let eval = &self.bnf.values.evals[eval];
                    *runs_user_code = eval.is_user_code() && !is_save(eval)
                        || matches!(eval, Eval::Fallback { .. });
                    match eval {
                        Eval::Action { reads, .. } => read(reads),
                        Eval::Arguments { arguments, reads } => {
                            read(reads);
                            makes.extend(arguments.iter().map(|&(param, _)| param));
                        }
                        Eval::Tuple { parts, .. } => ends.extend(parts),
                        Eval::Fallback { start, .. } => uses.push(*start),
                        Eval::Ascribe { .. } => {}
                    }
                }
                ValueOp::Some(_) | ValueOp::None(_) | ValueOp::Forward => {}
            },
            _ => {}
        }
        uses.extend(changes.iter().chain(&*ends));
        effect
    }

    fn register(&self, item: Item) -> Register {
        let values = &self.bnf.values;
        let inside = |ty| match values.types[ty] {
            Type::List(inner) | Type::Option(inner) => inner,
            _ => ty,
        };
        let read = match item {
            Item::Terminal(..) => None,
            Item::Call(callee, _) => self.needs[callee],
            Item::Value(op) => match op {
                ValueOp::Take(slot) => Some(values.slots[slot].ty),
                ValueOp::Push(list) => Some(inside(values.slots[list].ty)),
                ValueOp::Some(ty) => Some(inside(ty)),
                ValueOp::Rewind { keep, .. } => Some(keep),
                ValueOp::Put(_) | ValueOp::None(_) => None,
                ValueOp::Eval(eval) => match values.evals[eval] {
                    Eval::Ascribe { from, .. } | Eval::Fallback { ty: from, .. } => Some(from),
                    Eval::Action { .. } | Eval::Tuple { .. } => None,
                    Eval::Arguments { .. } => return Register::Untouched,
                },
                _ => return Register::Untouched,
            },
            _ => return Register::Untouched,
        };
        read.and_then(|ty| self.unless_unit(ty)).map_or(Register::Overwrites, Register::Reads)
    }

    fn unless_unit(&self, ty: TypeId) -> Option<TypeId> {
        (self.bnf.values.types[ty] != Type::Unit).then_some(ty)
    }
}
