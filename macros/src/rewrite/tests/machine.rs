//! A plain and strict interpreter of the machine that `grammar::bnf` defines.

use crate::grammar::*;
use crate::table::Table;

/// All that a user can see of a parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub tree: String,
    pub value: String,
    /// Each action and argument that ran, with what it saw.
    pub calls: Vec<String>,
}

#[derive(Clone)]
struct Value {
    ty: Option<TypeId>,
    text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Step(TreeOp),
    Token(TerminalId),
    Checkpoint(usize),
}

struct Checkpoint {
    id: usize,
    at: usize,
    value: Option<Value>,
    was_resumed: bool,
}

pub struct Machine<'a> {
    grammar: &'a Grammar,
    values: &'a Values,
    /// How many tokens have been read, as the steps see it.
    at: usize,
    register: Option<Value>,
    variables: Vec<(SlotId, Value)>,
    log: Vec<Event>,
    calls: Vec<String>,
    checkpoints: Vec<Checkpoint>,
    /// The checkpoint in use, and the present place.
    resumed: Option<(usize, usize)>,
    rewound: Vec<(usize, Value)>,
}

/// Parses by the table. An error gives the index of the token that was refused.
pub fn parse(
    grammar: &Grammar,
    bnf: &Bnf,
    table: &Table,
    input: &[TerminalId],
) -> Result<Outcome, usize> {
    let mut machine = Machine::new(grammar, &bnf.values);
    let ahead = |at: usize| input.get(at).copied().unwrap_or(grammar.end());
    let mut stack = vec![Item::Call(bnf.entries[0], bnf.nonterminals[bnf.entries[0]].loc)];
    let mut steps = 0;
    while let Some(item) = stack.pop() {
        const MAX_STEPS: usize = 1_000_000;
        steps += 1;
        assert!(steps < MAX_STEPS, "a left recursion is left in the table");
        let at = machine.at;
        match item {
            Item::Call(callee, _) => {
                assert!(machine.resumed.is_none() && machine.rewound.is_empty());
                let productions =
                    bnf.nonterminals[callee].productions.iter().zip(&table.rows[callee]);
                let holds = |guard: &Guard| {
                    guard.positions.iter().enumerate().all(|(i, set)| set.contains(ahead(at + i)))
                };
                let open = productions
                    .filter(|(p, cells)| cells.contains(ahead(at)) && p.guard.iter().all(holds));
                let (chosen, _) = open.min_by_key(|(p, _)| p.guard.is_none()).ok_or(at)?;
                stack.extend(chosen.items.iter().rev());
            }
            Item::Terminal(terminal, _) if !grammar.matching(terminal).contains(ahead(at)) => {
                return Err(at);
            }
            _ => machine.step(item),
        }
    }
    if machine.at == input.len() { Ok(machine.finish()) } else { Err(machine.at) }
}

impl<'a> Machine<'a> {
    pub fn new(grammar: &'a Grammar, values: &'a Values) -> Self {
        Self {
            grammar,
            values,
            at: 0,
            register: None,
            variables: Vec::new(),
            log: Vec::new(),
            calls: Vec::new(),
            checkpoints: Vec::new(),
            resumed: None,
            rewound: Vec::new(),
        }
    }

    pub fn step(&mut self, item: Item) {
        match item {
            Item::Call(..) => {}
            Item::Terminal(terminal, _) => {
                assert!(self.resumed.is_none() && self.rewound.is_empty());
                self.log.push(Event::Token(terminal));
                self.set(self.values.terminals[terminal], format!("t{}", self.at));
                self.at += 1;
            }
            Item::Tree(op) => {
                let mark = self.resumed.map(|(id, _)| Event::Checkpoint(id));
                let at = self.log.iter().position(|&event| Some(event) == mark);
                self.log.insert(at.unwrap_or(self.log.len()), Event::Step(op));
            }
            Item::Value(op) => self.value_step(op),
            Item::Hold(ty) => {
                assert!(self.resumed.is_none());
                let (id, value) = (self.log.len(), ty.map(|ty| self.take(ty)));
                self.log.push(Event::Checkpoint(id));
                self.checkpoints.push(Checkpoint { id, at: self.at, value, was_resumed: false });
            }
            Item::Resume(back) => {
                let checkpoint = self.checkpoints.iter_mut().rev().nth(back).expect("a checkpoint");
                assert!(!std::mem::replace(&mut checkpoint.was_resumed, true));
                self.register = checkpoint.value.take().or(self.register.take());
                self.resumed = Some((checkpoint.id, self.resumed.map_or(self.at, |(_, at)| at)));
                self.at = checkpoint.at;
            }
            Item::Release(count) => {
                self.at = self.resumed.take().map_or(self.at, |(_, at)| at);
                self.checkpoints.truncate(self.checkpoints.len() - count);
            }
        }
    }

    fn value_step(&mut self, op: ValueOp) {
        let types = &self.values.types;
        let slots = &self.values.slots;
        let inner = |ty| match types[ty] {
            Type::List(inner) | Type::Option(inner) => inner,
            _ => panic!("neither a list nor an option"),
        };
        match op {
            ValueOp::Take(slot) => {
                let value = self.take(slots[slot].ty);
                self.make(slot, value.text);
            }
            ValueOp::Put(slot) => self.register = Some(self.end(slot)),
            ValueOp::Forget(slot) => {
                self.end(slot);
            }
            ValueOp::Start(slot) => self.make(slot, self.at.to_string()),
            ValueOp::Range { start, range } => {
                let start = self.end(start).text;
                self.make(range, format!("{start}..{}", self.at));
            }
            ValueOp::Some(ty) => {
                let value = self.take(inner(ty));
                self.set(ty, format!("Some({})", value.text));
            }
            ValueOp::None(ty) => self.set(ty, "None".to_owned()),
            ValueOp::NewList(slot) => self.make(slot, "list".to_owned()),
            ValueOp::Push(slot) => {
                let value = self.take(inner(slots[slot].ty));
                let list = self.find(slot);
                self.variables[list].1.text += &format!("[{}]", value.text);
            }
            ValueOp::Eval(eval) => self.eval(&self.values.evals[eval]),
            ValueOp::Rewind { origin, keep } => {
                let kept = self.take(keep);
                self.rewound.push((self.at, kept));
                self.at = self.variables[self.find(origin)].1.text.parse().expect("an offset");
            }
            ValueOp::Forward => {
                let (at, kept) = self.rewound.pop().expect("a rewind");
                (self.at, self.register) = (at, Some(kept));
            }
        }
    }

    fn eval(&mut self, eval: &Eval) {
        match eval {
            Eval::Action { code, reads, result } => {
                let text = self.call(&code.text, reads);
                self.set(*result, text);
            }
            Eval::Arguments { arguments, reads } => {
                let value = |(slot, code): &(SlotId, crate::syntax::Code)| {
                    // Passing a parameter on is no code that anyone can see run.
                    if code.is_just(&self.values.slots[*slot].name) {
                        (*slot, self.variables[self.find(*slot)].1.text.clone())
                    } else {
                        (*slot, self.call(&code.text, reads))
                    }
                };
                let all: Vec<_> = arguments.iter().map(value).collect();
                for (slot, text) in all {
                    self.make(slot, text);
                }
            }
            Eval::Tuple { parts, result } => {
                let texts: Vec<_> = parts.iter().rev().map(|&part| self.end(part).text).collect();
                self.set(*result, format!("({})", texts.join(",")));
            }
            Eval::Fallback { .. } => {}
            Eval::Ascribe { from, to, .. } => {
                let value = self.take(*from);
                self.set(*to, value.text);
            }
        }
    }

    fn call(&mut self, code: &str, reads: &Reads) -> String {
        let text = |&slot: &SlotId| self.variables[self.find(slot)].1.text.clone();
        let mut seen: Vec<_> = reads.bindings.iter().map(text).collect();
        seen.extend(reads.start.iter().map(|start| format!("{}..{}", text(start), self.at)));
        self.calls.push(format!("{code}<{}>", seen.join(",")));
        format!("#{}", self.calls.len())
    }

    fn set(&mut self, ty: TypeId, text: String) {
        self.register = Some(Value { ty: Some(ty), text });
    }

    fn take(&mut self, ty: TypeId) -> Value {
        if self.values.types[ty] == Type::Unit {
            return Value { ty: None, text: "()".to_owned() };
        }
        let value = self.register.take().expect("a value in the register");
        assert_eq!(value.ty, Some(ty), "the register's type");
        value
    }

    fn make(&mut self, slot: SlotId, text: String) {
        self.variables.push((slot, Value { ty: Some(self.values.slots[slot].ty), text }));
    }

    fn find(&self, slot: SlotId) -> usize {
        self.variables.iter().rposition(|variable| variable.0 == slot).expect("a variable")
    }

    fn end(&mut self, slot: SlotId) -> Value {
        self.variables.remove(self.find(slot)).1
    }

    pub fn finish(mut self) -> Outcome {
        assert!(self.variables.is_empty() && self.checkpoints.is_empty());
        let value = self.take(self.values.signatures[self.grammar.entries[0]].result).text;
        Outcome { tree: self.tree(), value, calls: self.calls }
    }

    /// Like `(E.0 (E.1 "a") "+")`, where the number is that of the alternative in its rule.
    fn tree(&self) -> String {
        let mut events = self.log.clone();
        events.retain(|event| !matches!(event, Event::Checkpoint(_)));
        for at in (0..events.len()).rev() {
            let Event::Step(TreeOp::CloseWithChild(alt)) = events[at] else { continue };
            events.remove(at);
            assert!(events[at] == Event::Step(TreeOp::Open));
            let end = at + until_balanced(events[at..].iter());
            events.insert(end, Event::Step(TreeOp::Close(alt)));
        }
        while let Some(to) = events.iter().position(|&e| e == Event::Step(TreeOp::Forward)) {
            let from = events[..to].iter().rposition(|&e| e == Event::Step(TreeOp::Rewind));
            let from = from.expect("a rewind");
            let moved: Vec<_> = events.drain(from..=to).collect();
            assert!(matches!(events[from - 1], Event::Step(TreeOp::Close(_))));
            let open = from - until_balanced(events[..from].iter().rev());
            events.splice(open..open, moved[1..moved.len() - 1].iter().copied());
        }
        let mut open = vec![String::new()];
        for event in events {
            let text = match event {
                Event::Token(terminal) => {
                    self.grammar.terminals[terminal].to_string().replace('"', "")
                }
                Event::Step(TreeOp::Close(alt)) => {
                    let mut all = self.grammar.alternatives();
                    let (_, rule, _) = all.find(|(id, ..)| *id == alt).expect("an alternative");
                    let earlier =
                        self.grammar.alternatives().filter(|&(id, r, _)| r == rule && id < alt);
                    let name = &self.grammar.rules[rule].name.text;
                    let children = open.pop();
                    format!("({name}.{}{})", earlier.count(), children.expect("an open node"))
                }
                _ => {
                    open.push(String::new());
                    continue;
                }
            };
            *open.last_mut().expect("a parent") += &format!(" {text}");
        }
        assert_eq!(open.len(), 1, "nodes that were never closed");
        open.concat().trim_start().to_owned()
    }
}

/// How many of the events make up the first node, in either direction.
fn until_balanced<'a>(mut events: impl Iterator<Item = &'a Event>) -> usize {
    let mut depth = 0;
    let last = events.position(|event| {
        match event {
            Event::Step(TreeOp::Close(_)) => depth += 1,
            Event::Step(TreeOp::Open) => depth -= 1,
            _ => {}
        }
        depth == 0
    });
    last.expect("a whole node") + 1
}
