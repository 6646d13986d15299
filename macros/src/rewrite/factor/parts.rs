//! Items in a form that compares by meaning, wherever they were written.

use std::collections::HashMap;
use std::rc::Rc;

use super::effects::{Effect, Effects, Register};
use crate::base::{Id, IdVec, Interner, id};
use crate::grammar::*;
use crate::syntax::Loc;

id! {
    /// A symbol or a step. The steps from a `Rewind` to its `Forward` are one part.
    PartId
}
id! {
    /// Parts of one class can stand for each other.
    Class
}

/// A helper with more productions than this, those of its own helpers included, equals no other.
const MAX_COMPARED: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Terminal(TerminalId),
    Call(NtId),
    Tree,
    Value,
}

pub struct Part {
    pub items: Vec<Item>,
    pub kind: Kind,
    pub class: Class,
    pub effect: Effect,
}

impl Part {
    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, Kind::Terminal(_) | Kind::Call(_))
    }
}

/// Lists of items without their places, each with the sets that restrict it.
type Shape = Vec<(Vec<Item>, Vec<Terminals>)>;

pub struct Parts<'a> {
    bnf: &'a Bnf,
    pub effects: Effects<'a>,
    pub all: IdVec<PartId, Part>,
    ids: HashMap<Vec<Item>, PartId>,
    classes: Interner<Class, Shape>,
    evals: HashMap<String, EvalId>,
    productions: IdVec<NtId, Option<Rc<[Vec<PartId>]>>>,
}

impl<'a> Parts<'a> {
    pub fn new(bnf: &'a Bnf) -> Self {
        Self {
            bnf,
            effects: Effects::new(bnf),
            all: IdVec::default(),
            ids: HashMap::new(),
            classes: Interner::default(),
            evals: HashMap::new(),
            productions: IdVec::filled(None, bnf.nonterminals.len()),
        }
    }

    pub fn productions(&mut self, id: NtId) -> Rc<[Vec<PartId>]> {
        if let Some(known) = &self.productions[id] {
            return Rc::clone(known);
        }
        let productions = self.bnf.nonterminals[id].productions.iter();
        let cut: Rc<[_]> = productions.map(|production| self.cut(&production.items)).collect();
        Rc::clone(self.productions[id].insert(cut))
    }

    fn cut(&mut self, items: &[Item]) -> Vec<PartId> {
        let mut parts = Vec::new();
        let mut start = 0;
        let mut depth = 0;
        for (at, item) in items.iter().enumerate() {
            match item {
                Item::Tree(TreeOp::Rewind) | Item::Value(ValueOp::Rewind { .. }) => depth += 1,
                Item::Tree(TreeOp::Forward) | Item::Value(ValueOp::Forward) => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                parts.push(self.part(&items[start..=at]));
                start = at + 1;
            }
        }
        parts
    }

    pub fn part(&mut self, items: &[Item]) -> PartId {
        if let Some(&known) = self.ids.get(items) {
            return known;
        }
        let kind = match items[0] {
            Item::Terminal(terminal, _) => Kind::Terminal(terminal),
            Item::Call(callee, _) => Kind::Call(callee),
            Item::Tree(_) => Kind::Tree,
            _ => Kind::Value,
        };
        let shape = self.shape(items);
        let effect = self.effects.of_all(items);
        let class = self.classes.intern(shape);
        let id = self.all.push(Part { items: items.to_vec(), kind, class, effect });
        self.ids.insert(items.to_vec(), id);
        id
    }

    /// The items, and then the productions of the helpers that they reach, numbered as they come.
    fn shape(&mut self, items: &[Item]) -> Shape {
        let mut helpers = Vec::new();
        let mut shape = vec![(self.plain(items, &mut helpers), Vec::new())];
        let mut next = 0;
        while let Some(&id) = helpers.get(next) {
            let Nonterminal { productions, greedy, .. } = &self.bnf.nonterminals[id];
            if shape.len() + productions.len() > MAX_COMPARED {
                return vec![(vec![Item::Call(helpers[0], Loc::new(0))], Vec::new())];
            }
            // No production has an empty list of sets, so this marks where a helper begins.
            shape.push((greedy.map(|_| Item::Hold(None)).into_iter().collect(), Vec::new()));
            for Production { items, guard, yields, .. } in productions {
                let mut sets = vec![yields.clone()];
                sets.extend(guard.iter().flat_map(|guard| guard.positions.clone()));
                shape.push((self.plain(items, &mut helpers), sets));
                if let Some(pattern) = guard.as_ref().and_then(|guard| guard.pattern) {
                    let call = [Item::Call(pattern, Loc::new(0))];
                    shape.push((self.plain(&call, &mut helpers), Vec::new()));
                }
            }
            next += 1;
        }
        shape
    }

    /// The items without what sets equal ones apart: their places, and the ids of helpers and code.
    fn plain(&mut self, items: &[Item], helpers: &mut Vec<NtId>) -> Vec<Item> {
        let all = &self.bnf.nonterminals;
        let nowhere = Loc::new(0);
        let plain = |&item: &Item| match item {
            Item::Terminal(terminal, _) => Item::Terminal(terminal, nowhere),
            Item::Call(rule, _) if all[rule].role == Role::Rule => Item::Call(rule, nowhere),
            Item::Call(helper, _) => {
                let number = helpers.iter().position(|&seen| seen == helper).unwrap_or_else(|| {
                    helpers.push(helper);
                    helpers.len() - 1
                });
                Item::Call(NtId::new(all.len() + number), nowhere)
            }
            Item::Value(ValueOp::Eval(eval)) => {
                let meaning = meaning(&self.bnf.values, eval);
                Item::Value(ValueOp::Eval(*self.evals.entry(meaning).or_insert(eval)))
            }
            _ => item,
        };
        items.iter().map(plain).collect()
    }

    pub fn classes(&self, parts: &[PartId]) -> Vec<Class> {
        parts.iter().map(|&part| self.all[part].class).collect()
    }

    pub fn same(&self, a: &[PartId], b: &[PartId]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.all[a].class == self.all[b].class)
    }

    pub fn write(&self, parts: &[PartId], items: &mut Vec<Item>) {
        for &part in parts {
            items.extend(&self.all[part].items);
        }
    }

    /// The type of the value in the register, if the parts need it, or what comes after `root`
    /// does.
    pub fn live_register(&self, parts: &[PartId], root: NtId) -> Option<TypeId> {
        for &part in parts {
            match self.all[part].effect.register {
                Register::Untouched => {}
                Register::Reads(ty) => return Some(ty),
                Register::Overwrites => return None,
            }
        }
        self.effects.leaves[root]
    }
}

/// Equal for code that is spelled alike and sees the same variables.
fn meaning(values: &Values, eval: EvalId) -> String {
    match &values.evals[eval] {
        Eval::Action { code, reads, result } => {
            // Only a value that nothing wants has a type of its action's own.
            let is_dropped =
                matches!(values.types[*result], Type::Inferred(at, _) if at == code.loc);
            format!("{reads:?}{:?}{}", (!is_dropped).then_some(result), code.text)
        }
        Eval::Arguments { arguments, reads } => {
            let all = arguments.iter().map(|(slot, code)| format!("{slot:?}{:?}", code.text));
            format!("{reads:?}{}", all.collect::<String>())
        }
        Eval::Fallback { action, start, .. } => format!("{action:?}{start:?}"),
        Eval::Tuple { parts, result } => format!("{parts:?}{result:?}"),
        Eval::Ascribe { from, to, .. } => format!("{from:?}{to:?}"),
    }
}
