//! Writes the straight-line code of a block.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::flow::{Pure, Step, StepKind, Var};
use super::writer::{Writer, name_of, number, value_of};
use super::{Output, simplify, trees};
use crate::base::Id;
use crate::codegen::lexer::pattern;
use crate::codegen::types;
use crate::grammar::{Eval, TerminalId, Terminals};
use crate::syntax::{Loc, MaxDepth};

impl Writer<'_> {
    pub(super) fn steps(&mut self, mut steps: &[Step]) -> TokenStream {
        let mut code = TokenStream::new();
        while let [step, rest @ ..] = steps {
            steps = rest;
            let evals = &self.plan.input.bnf.values.evals;
            let is_preparation = |step: &Step| {
                matches!(step.kind, StepKind::Enter | StepKind::Pure(Pure::Number(_)))
            };
            let next = rest.iter().position(|step| !is_preparation(step));
            if let StepKind::Code(id) = step.kind
                && matches!(evals[id], Eval::Arguments { .. })
                && let Some(index) = next
                && let StepKind::Call(callee) = rest[index].kind
                && rest[index].uses.starts_with(&step.defs)
                && rest[index].outliving.is_empty()
            {
                let (between, call) =
                    (self.steps(&rest[..index]), or_stop(&self.call(callee, &rest[index].uses)));
                code.extend(self.define(
                    rest[index].defs[0],
                    self.code(id, step, Some(quote!(#between #call))),
                ));
                steps = &rest[index + 1..];
            } else {
                code.extend(self.step(step));
            }
        }
        code
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        match &step.kind {
            StepKind::Pure(value) => self.pure(*value, step),
            StepKind::Expect(kinds) => {
                let (key, keys) = self.lookahead(kinds);
                let pattern = pattern(keys.into_iter());
                if pattern.is_empty() {
                    return quote!(return __ll1::Err(__ll1::Stop););
                }
                quote!(let (#pattern) = #key else { return __ll1::Err(__ll1::Stop) };)
            }
            StepKind::Shift { terminal, kinds } => self.shift(*terminal, kinds, step.defs[0]),
            StepKind::Code(id) => {
                let code = self.code(*id, step, None);
                let [only] = step.defs[..] else {
                    let parts = step.defs.iter().enumerate().map(|(i, &def)| (def, number(i)));
                    let parts = parts.map(|(def, i)| self.define(def, quote!(__all.#i)));
                    return quote!(let __all = #code; #(#parts)*);
                };
                self.define(only, code)
            }
            StepKind::Call(callee) => {
                let call = self.call(*callee, &step.uses);
                self.define(step.defs[0], or_stop(&call))
            }
            &StepKind::Save { resume, result } => {
                let frame = self.frames.variant(
                    resume,
                    &simplify::saved(self.live, resume, result),
                    self.flow,
                );
                quote!(__ll1::push(&mut __stack, #frame);)
            }
            StepKind::Enter => self.enter(),
            StepKind::Leave => quote!(__depth -= 1;),
            StepKind::Tree(step) => trees::code(*step),
        }
    }

    fn pure(&self, value: Pure, step: &Step) -> TokenStream {
        let uses: Vec<_> = step.uses.iter().map(|&var| value_of(var)).collect();
        let empty = |constructor| {
            step.defs[0].map_or(quote!(()), |var| self.empty(self.flow.vars[var], &constructor))
        };
        let value = match value {
            Pure::Move => quote!(#(#uses)*),
            Pure::Ascribe(loc) => self.ascribe(&uses[0], step.defs[0], loc),
            Pure::Number(value) => {
                let value = Literal::usize_suffixed(value);
                quote!(#value)
            }
            Pure::NextStart => quote!(__c.start()),
            Pure::LastEnd => quote!(__c.last_end()),
            Pure::Range => quote!(__ll1::span(#(#uses),*)),
            Pure::Some => quote!(__ll1::Some(#(#uses)*)),
            Pure::None => empty(quote!(None)),
            Pure::NewList => empty(quote!(new())),
            Pure::Tuple => quote!((#(#uses,)*)),
            Pure::Push => {
                let list = &uses[0];
                let item =
                    step.uses[1].map_or(quote!(()), |var| self.located(var).into_token_stream());
                return quote!(__ll1::push(&mut #list, #item););
            }
        };
        self.define(step.defs[0], value)
    }

    /// The expression that is checked spans the user's alternative, so a mismatch underlines that.
    fn ascribe(&self, value: &TokenStream, to: Option<Var>, loc: Loc) -> TokenStream {
        let ty = to.map(|var| self.ty(self.flow.vars[var]));
        let (first, last) = self.plan.input.sources.spans(loc);
        let (name, field) = (Ident::new("__value", first), quote_spanned!(last=> .0));
        quote!({ let #name = (#value,); let __r: #ty = #name #field; __r })
    }

    fn shift(&self, terminal: TerminalId, kinds: &Terminals, value: Option<Var>) -> TokenStream {
        let mapping = self.plan.input.grammar.terminals[terminal].mapping.as_ref();
        let taken = value.and(mapping).and_then(|m| Some((&m.pattern, m.value.as_ref()?)));
        let mut code = TokenStream::new();
        if self.output == Output::Tree || value.is_some() {
            code.extend(quote!(let __start = __c.start();));
        }
        code.extend(match taken {
            Some((pattern, taken)) => {
                self.define(value, self.token_value(terminal, pattern, taken))
            }
            None => self.plan.cursor.shift(kinds),
        });
        if self.output == Output::Tree {
            let terminal = number(terminal.index());
            code.extend(quote!(__tree.token(#terminal, __start, __c.last_end());));
        }
        if value.is_some() && taken.is_none() {
            code.extend(self.define(value, quote!(__c.text(__start))));
        }
        code
    }

    fn enter(&self) -> TokenStream {
        let options = &self.plan.input.grammar.options;
        let limit = match options.max_depth {
            MaxDepth::Levels(levels) => {
                Some(number(levels)).map(|levels| quote!(__depth == #levels))
            }
            MaxDepth::Unlimited => None,
        };
        let stack = self.plan.recurs_natively().then(|| quote!(__run.is_low_on_stack(__depth)));
        let tests = limit.into_iter().chain(stack);
        quote! {
            if #(#tests)||* { return __ll1::Err(__run.too_deep(__c.start(), __depth)); }
            __depth += 1;
        }
    }

    pub(super) fn define(&self, var: Option<Var>, value: TokenStream) -> TokenStream {
        let name = var.map(name_of);
        match var {
            None => quote!(let _ = #value;),
            Some(var)
                if self.declared.contains(var)
                    && types::is_inferred(self.flow.vars[var], &self.plan.input.bnf.values) =>
            {
                let located = self.located(var);
                quote!(#name = { let #name = #value; #located };)
            }
            Some(var) if self.declared.contains(var) => quote!(#name = #value;),
            Some(_) => quote!(let mut #name = #value;),
        }
    }
}

/// The same as `?`, which takes longer to compile and more stack in a debug build.
fn or_stop(result: &TokenStream) -> TokenStream {
    quote!(match #result { __ll1::Ok(__r) => __r, _ => return __ll1::Err(__ll1::Stop) })
}
