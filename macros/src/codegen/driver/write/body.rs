//! Writes the body of one state: its choices, loops and jumps.

use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::driver::Driver;
use super::names::{name_of, value_of};
use crate::base::{BitSet, Id};
use crate::codegen::actions::ClusterId;
use crate::codegen::driver::flow::{BlockId, Exit, Row, Var};
use crate::codegen::driver::liveness;
use crate::codegen::driver::rows::{Key, Rows, numbers};
use crate::codegen::number;
use crate::grammar::{NtId, Terminals, TypeId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Convention {
    /// Arguments and the result are Rust's own.
    Native,
    /// They are on the stacks, and the function gives the next state.
    Dispatched,
}

pub struct Body<'a> {
    pub(super) driver: &'a Driver<'a>,
    rows: &'a mut Rows,
    state: BlockId,
    convention: Convention,
    /// The variables that are on the stacks at this point of the code, oldest first.
    pub(super) stored: Vec<Var>,
    pub(super) stored_at_start: Vec<Var>,
    /// Those that the state's code reads or writes. The others can stay on the stacks.
    pub(super) mentioned: Vec<Var>,
    /// The variables that are declared ahead, since paths that define them meet.
    pub(super) declared: Vec<Var>,
    /// The blocks whose code is open.
    path: Vec<BlockId>,
    /// The stacks, by their type, that the code so far has used.
    pub(super) stacks: BitSet<TypeId>,
    pub(super) clusters: BitSet<ClusterId>,
}

/// The code of a state, and what that needs.
pub struct Written {
    pub code: TokenStream,
    pub stacks: BitSet<TypeId>,
    pub clusters: BitSet<ClusterId>,
}

impl<'a> Body<'a> {
    pub fn native(driver: &'a Driver<'a>, rows: &'a mut Rows, state: BlockId) -> Self {
        Self {
            driver,
            rows,
            state,
            convention: Convention::Native,
            stored: Vec::new(),
            stored_at_start: Vec::new(),
            mentioned: Vec::new(),
            declared: Vec::new(),
            path: Vec::new(),
            stacks: BitSet::default(),
            clusters: BitSet::default(),
        }
    }

    pub fn dispatched(driver: &'a Driver<'a>, rows: &'a mut Rows, state: BlockId) -> Self {
        let stored = driver.stored_at(state);
        let convention = Convention::Dispatched;
        Self {
            convention,
            stored_at_start: stored.clone(),
            stored,
            ..Self::native(driver, rows, state)
        }
    }

    pub fn write(mut self) -> Written {
        let layout = self.driver.layout;
        let members = &layout.structure.members[self.state];
        self.mentioned = members.iter().flat_map(|&block| self.vars_of(block)).collect();
        let mut params = Vec::new();
        if self.convention == Convention::Native {
            let function = layout.flow.blocks[self.state].function;
            params.extend(layout.flow.functions[function].params.iter().flatten());
        }
        self.declared.clone_from(&params);
        for &block in members.iter().filter(|&&block| block != self.state) {
            if layout.structure.loops.contains(block) || layout.structure.merges.contains(block) {
                let stored = self.stored_at_join(block);
                self.declared.extend(layout.live[block].iter().filter(|var| !stored.contains(var)));
            }
        }
        self.declared.sort_unstable();
        self.declared.dedup();
        let ahead =
            self.declared.iter().filter(|var| !params.contains(var)).map(|&var| name_of(var));
        let mut code = quote!(#(let mut #ahead;)*);
        code.extend(self.nest(self.state));
        Written { code, stacks: self.stacks, clusters: self.clusters }
    }

    fn vars_of(&self, id: BlockId) -> Vec<Var> {
        let block = &self.driver.layout.flow.blocks[id];
        let mut vars = Vec::new();
        for statement in &block.statements {
            vars.append(&mut statement.vars());
        }
        if let Exit::Choose { .. } | Exit::IsGivenUp { .. } = block.exit {
            vars.extend(block.exit.var());
        }
        vars
    }

    /// A block, with all that it dominates. The code never falls through.
    fn nest(&mut self, id: BlockId) -> TokenStream {
        let layout = self.driver.layout;
        let block = &layout.flow.blocks[id];
        self.path.push(id);
        let mut code = self.load(&self.vars_of(id));
        for statement in &block.statements {
            code.extend(self.statement(statement));
        }
        code.extend(self.exit(&block.exit));
        for &merge in &layout.structure.followers[id] {
            self.stored = self.stored_at_join(merge);
            let label = label("to", merge);
            let after = self.nest(merge);
            code = quote!(#label: { #code } #after);
        }
        self.path.pop();
        if layout.structure.loops.contains(id) {
            let label = label("again", id);
            code = quote!(#label: loop { #code });
        }
        code
    }

    /// Stores what the target expects, and then continues a loop, gives the next state, leaves a
    /// labelled block, or writes the target in place. Leaves `stored` as it was, for the next arm
    /// of a choice.
    fn jump(&mut self, to: BlockId) -> TokenStream {
        let structure = &self.driver.layout.structure;
        let before = self.stored.clone();
        let is_state = structure.states.contains(to);
        let mut code = if to == self.state {
            self.arrange(&self.stored_at_start.clone())
        } else if is_state {
            self.arrange(&self.driver.stored_at(to))
        } else if structure.merges.contains(to) || structure.loops.contains(to) {
            self.arrange(&self.stored_at_join(to))
        } else {
            TokenStream::new()
        };
        code.extend(if self.path.contains(&to) {
            let label = label("again", to);
            quote!(continue #label;)
        } else if is_state {
            let state_type = &self.driver.state;
            let name = &self.driver.names[&to];
            quote!(return __ll1::Ok(#state_type::#name);)
        } else if structure.merges.contains(to) {
            let label = label("to", to);
            quote!(break #label;)
        } else {
            self.nest(to)
        });
        self.stored = before;
        code
    }

    fn exit(&mut self, exit: &Exit) -> TokenStream {
        match *exit {
            // `link` has left no `Call`.
            Exit::Fail | Exit::Call(_) => quote!(return __ll1::Err(__ll1::Stop);),
            Exit::Goto(next) => self.jump(next),
            Exit::Choose { row, ref arms, otherwise } => self.choose(row, arms, otherwise),
            Exit::Guard { production, ref positions, then, otherwise } => {
                let condition = self.guard(production, positions);
                let then = self.jump(then);
                let otherwise = self.jump(otherwise);
                quote!(if #condition { #then } #otherwise)
            }
            Exit::Replay(ref arms) => {
                let fill = self.fill();
                let choices = (0..arms.len()).map(number);
                let arms: Vec<_> = arms.iter().map(|&arm| self.jump(arm)).collect();
                quote!(#fill match __c.choice() { #(#choices => { #arms })* _ => return __ll1::Err(__ll1::Stop) })
            }
            Exit::IsGivenUp { nonterminal, then, otherwise } => {
                let fill = self.fill();
                let nonterminal = name_of(nonterminal);
                let then = self.jump(then);
                let otherwise = self.jump(otherwise);
                quote!(#fill if __c.is_given_up(#nonterminal) { #then } #otherwise)
            }
            Exit::Resume { result, ref resumes } => self.resume(result, resumes),
            Exit::Return(result) if self.convention == Convention::Native => {
                let result = value_of(result);
                quote!(return __ll1::Ok(#result);)
            }
            Exit::Return(result) => {
                let code = self.arrange(result.as_slice());
                quote!(#code return __ll1::Ok(self.returns.pop());)
            }
        }
    }

    fn guard(&mut self, production: (NtId, usize), positions: &[Terminals]) -> TokenStream {
        let first = self.look_up(&[&positions[0]]);
        let mut condition = quote!(#first == 1);
        for (ahead, kinds) in positions.iter().enumerate().skip(1) {
            let kind = self.driver.peek(production, ahead, kinds);
            let cell = self.rows.look_up(Key::Kind, &[numbers(kinds)], &self.driver.table, &kind);
            condition.extend(quote!(&& #cell == 1));
        }
        let (id, index) = production;
        if let Some(pattern) =
            self.driver.plan.input.bnf.nonterminals[id].productions[index].pattern()
        {
            let test = self.driver.pattern_test(pattern);
            condition.extend(quote!(&& #test));
        }
        condition
    }

    /// Returns to one of these blocks, or else to the dispatcher.
    fn resume(&mut self, result: Option<Var>, resumes: &[BlockId]) -> TokenStream {
        let state_type = &self.driver.state;
        let load = self.arrange(&[]);
        let mut arms = TokenStream::new();
        for &resume in resumes {
            self.stored = liveness::saved(&self.driver.layout.live, resume, result);
            let name = &self.driver.names[&resume];
            let arm = self.jump(resume);
            arms.extend(quote!(#state_type::#name => { #arm }));
        }
        self.stored.clear();
        let store = self.arrange(result.as_slice());
        quote!(#load match self.returns.pop() { #arms __state => { #store return __ll1::Ok(__state); } })
    }

    fn choose(
        &mut self,
        row: Row,
        arms: &[(Terminals, BlockId)],
        otherwise: BlockId,
    ) -> TokenStream {
        let cell = match row {
            Row::Own => self.look_up(&Vec::from_iter(arms.iter().map(|arm| &arm.0))),
            Row::At(row) => {
                let row = name_of(row);
                let table = &self.driver.table;
                let kind = self.kind(&Vec::from_iter(arms.iter().map(|arm| &arm.0)));
                quote!(#table.by_kind(#row, #kind))
            }
        };
        let mut code = TokenStream::new();
        for (index, &(_, block)) in arms.iter().enumerate() {
            let cell = number(index + 1);
            let arm = self.jump(block);
            code.extend(quote!(#cell => { #arm }));
        }
        let otherwise = self.jump(otherwise);
        quote!(match #cell { #code _ => { #otherwise } })
    }

    /// An expression for the number of the set that holds the lookahead, from 1, or else 0.
    fn look_up(&mut self, sets: &[&Terminals]) -> TokenStream {
        let table = &self.driver.table;
        match sets.iter().map(|kinds| self.first_bytes(kinds)).collect::<Option<Vec<_>>>() {
            Some(bytes) => self.rows.look_up(Key::FirstByte, &bytes, table, &quote!(__c.first())),
            None => {
                let kinds: Vec<_> = sets.iter().copied().map(numbers).collect();
                let kind = self.kind(sets);
                self.rows.look_up(Key::Kind, &kinds, table, &kind)
            }
        }
    }

    pub(super) fn define(&self, var: Option<Var>, value: TokenStream) -> TokenStream {
        let name = var.map(name_of);
        match var {
            None => quote!(let _ = #value;),
            // A parameter that is passed on to its own rule is in place already.
            Some(var) if self.declared.contains(&var) && is_just(&value, var) => TokenStream::new(),
            Some(var) if self.declared.contains(&var) => quote!(#name = #value;),
            Some(_) => quote!(let mut #name = #value;),
        }
    }
}

fn is_just(value: &TokenStream, var: Var) -> bool {
    let mut tokens = value.clone().into_iter();
    matches!((tokens.next(), tokens.next()), (Some(TokenTree::Ident(name)), None) if name == name_of(var))
}

fn label(prefix: &str, block: BlockId) -> TokenStream {
    let mark = Punct::new('\'', Spacing::Joint);
    let name = format_ident!("__{prefix}{}", block.index());
    quote!(#mark #name)
}
