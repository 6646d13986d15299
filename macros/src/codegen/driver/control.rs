//! Writes the choices, loops and jumps between blocks.

use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::flow::{BlockId, Exit, Row, Var};
use super::rows::{Key, numbers};
use super::writer::{Writer, name_of, number};
use super::{Rows, simplify};
use crate::base::Id;
use crate::codegen::lexer::pattern;
use crate::grammar::Terminals;
use crate::syntax::Backend;

impl Writer<'_> {
    /// A block, with all that it dominates. The code never falls through.
    pub(super) fn nest(&mut self, id: BlockId) -> TokenStream {
        let flow = self.flow;
        self.path.push(id);
        let mut code = self.steps(&flow.blocks[id].steps);
        code.extend(self.exit(&flow.blocks[id].exit));
        for &merge in &self.structure.followers[id] {
            let (label, after) = (label("to", merge), self.nest(merge));
            code = quote!(#label: { #code } #after);
        }
        self.path.pop();
        if self.structure.loops.contains(id) {
            let label = label("again", id);
            code = quote!(#label: loop { #code });
        }
        code
    }

    fn jump(&mut self, to: BlockId) -> TokenStream {
        if self.path.contains(&to) {
            let label = label("again", to);
            quote!(continue #label;)
        } else if self.structure.states.contains(to) {
            self.states.variant(to, &self.live[to], self.flow);
            let (state, vars) =
                (self.states.path(to), self.live[to].iter().map(|&var| self.located(var)));
            quote!(__state = #state(#(#vars),*); continue '__dispatch;)
        } else if self.structure.merges.contains(to) {
            let label = label("to", to);
            quote!(break #label;)
        } else {
            self.nest(to)
        }
    }

    fn exit(&mut self, exit: &Exit) -> TokenStream {
        match exit {
            Exit::Fail | Exit::Call(_) => quote!(return __ll1::Err(__ll1::Stop);),
            Exit::Goto(next) => self.jump(*next),
            Exit::Choose { row, arms, otherwise } => self.choose(*row, arms, *otherwise),
            Exit::Guard { positions, then, otherwise } => {
                let tests = positions.iter().enumerate().map(|(i, kinds)| {
                    let ahead = number(i);
                    if i == 0 {
                        let (key, keys) = self.lookahead(kinds);
                        is_one_of(&key, &keys)
                    } else {
                        is_one_of(&quote!(__c.peek(#ahead)), &numbers(kinds))
                    }
                });
                let tests: Vec<_> = tests.collect();
                let (then, otherwise) = (self.jump(*then), self.jump(*otherwise));
                quote!(if #(#tests)&&* { #then } #otherwise)
            }
            Exit::Return { result, resumes } if resumes.is_empty() => self.leave(*result),
            Exit::Return { result, resumes } => {
                let arms = resumes.iter().map(|&resume| {
                    let (fields, code) =
                        self.receive(&simplify::saved(self.live, resume, *result), resume);
                    let frame = self.frames.path(*self.originals.get(&resume).unwrap_or(&resume));
                    quote!(__ll1::Some(#frame(#(#fields),*)) => { #code })
                });
                let (arms, leave): (TokenStream, _) = (arms.collect(), self.leave(*result));
                quote!(match __stack.pop() { #arms _ => { #leave } })
            }
            Exit::Switch(doors) => {
                let arms = doors.iter().map(|&(door, block)| {
                    let params: Vec<_> =
                        self.flow.functions[door].params.iter().flatten().copied().collect();
                    let ((fields, code), door) =
                        (self.receive(&params, block), self.doors(door).0.path(door));
                    quote!(#door(#(#fields),*) => { #code })
                });
                quote!(match __door { #(#arms)* })
            }
        }
    }

    /// Names for the fields of a variant, and code that puts them in the variables and jumps.
    fn receive(&mut self, vars: &[Var], to: BlockId) -> (Vec<Ident>, TokenStream) {
        let fields: Vec<_> = (0..vars.len()).map(|i| format_ident!("__f{}", i)).collect();
        let mut code: TokenStream = vars
            .iter()
            .zip(&fields)
            .map(|(&var, field)| self.define(Some(var), quote!(#field)))
            .collect();
        code.extend(self.jump(to));
        (fields, code)
    }

    fn choose(
        &mut self,
        row: Row,
        arms: &[(Terminals, BlockId)],
        otherwise: BlockId,
    ) -> TokenStream {
        let bytes: Option<Vec<_>> = (arms.iter())
            .map(|(kinds, _)| {
                self.plan.cursor.first_bytes(kinds).filter(|_| matches!(row, Row::Own))
            })
            .collect();
        let (key, keys) = match bytes {
            Some(bytes) => (Key::FirstByte, bytes),
            None => (Key::Kind, arms.iter().map(|(kinds, _)| numbers(kinds)).collect()),
        };
        let has_table = self.plan.input.grammar.options.backend == Backend::Table
            && (Rows::MIN_ARMS..=Rows::MAX_ARMS).contains(&arms.len());
        let offset = match row {
            Row::At(row) => Some(name_of(row).into_token_stream()),
            Row::Own => has_table.then(|| number(self.rows.offset(key, &keys)).into_token_stream()),
        };
        let mut code = TokenStream::new();
        for (i, (keys, &(_, block))) in keys.iter().zip(arms).enumerate() {
            if matches!(row, Row::At(_)) || !keys.is_empty() {
                let cell = [i + 1];
                let pattern =
                    pattern(if offset.is_some() { &cell[..] } else { keys }.iter().copied());
                let arm = self.jump(block);
                code.extend(quote!(#pattern => { #arm }));
            }
        }
        let key = match (offset, key) {
            (None, Key::Kind) => quote!(__c.kind()),
            (None, Key::FirstByte) => quote!(__c.first()),
            (Some(row), Key::Kind) => quote!(__TABLE[#row + __c.kind()]),
            (Some(row), Key::FirstByte) => quote!(__TABLE[#row + __c.first() as __ll1::usize]),
        };
        let otherwise = self.jump(otherwise);
        quote!(match #key { #code _ => { #otherwise } })
    }

    /// An expression, and its values when the lookahead is one of these.
    pub(super) fn lookahead(&self, kinds: &Terminals) -> (TokenStream, Vec<usize>) {
        match self.plan.cursor.first_bytes(kinds) {
            Some(bytes) => (quote!(__c.first()), bytes),
            None => (quote!(__c.kind()), numbers(kinds)),
        }
    }
}

fn is_one_of(value: &TokenStream, numbers: &[usize]) -> TokenStream {
    let pattern = pattern(numbers.iter().copied());
    match numbers.len() {
        0 => quote!(false),
        1 => quote!(#value == #pattern),
        _ => quote!(::core::matches!(#value, #pattern)),
    }
}

fn label(prefix: &str, block: BlockId) -> TokenStream {
    let (mark, name) =
        (Punct::new('\'', Spacing::Joint), format_ident!("__{prefix}{}", block.index()));
    quote!(#mark #name)
}
