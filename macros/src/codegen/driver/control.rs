//! Writes the choices, loops and jumps between blocks.

use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::flow::{BlockId, Exit, Row, Var};
use super::writer::{Writer, is_one_of, name_of, number, pattern};
use super::{Rows, simplify};
use crate::base::Id;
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
            let state = self.states.variant(to, &self.live[to], self.flow);
            quote!(__state = #state; continue '__dispatch;)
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
                    is_one_of(
                        &if i == 0 { quote!(__c.kind()) } else { quote!(__c.peek(#ahead)) },
                        kinds,
                    )
                });
                let (then, otherwise) = (self.jump(*then), self.jump(*otherwise));
                quote!(if #(#tests)&&* { #then } #otherwise)
            }
            Exit::Return { result, resumes } if resumes.is_empty() => self.leave(*result),
            Exit::Return { result, resumes } => {
                let arms = resumes.iter().map(|&resume| {
                    let (fields, code) =
                        self.receive(&simplify::saved(self.live, resume, *result), resume);
                    let frame = self.frames.path(resume);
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
        let has_table = self.plan.input.grammar.options.backend == Backend::Table
            && arms.len() <= Rows::MAX_ARMS;
        let offset = match row {
            Row::At(row) => Some(name_of(row)).map(|row| quote!(#row)),
            Row::Own => has_table
                .then(|| number(self.rows.offset(arms.iter().map(|arm| &arm.0))))
                .map(|row| quote!(#row)),
        };
        let mut code = TokenStream::new();
        for (cell, (kinds, block)) in arms.iter().enumerate() {
            if matches!(row, Row::At(_)) || !kinds.is_empty() {
                let (cell, arm) = (number(cell + 1), self.jump(*block));
                let pattern = if offset.is_some() { quote!(#cell) } else { pattern(kinds) };
                code.extend(quote!(#pattern => { #arm }));
            }
        }
        let key = offset.map_or(quote!(__c.kind()), |row| quote!(__TABLE[#row + __c.kind()]));
        let otherwise = self.jump(otherwise);
        quote!(match #key { #code _ => { #otherwise } })
    }
}

fn label(prefix: &str, block: BlockId) -> TokenStream {
    let (mark, name) =
        (Punct::new('\'', Spacing::Joint), format_ident!("__{prefix}{}", block.index()));
    quote!(#mark #name)
}
