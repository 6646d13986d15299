//! Writes the calls of actions, of arguments, and of other units.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::body::Body;
use super::names::{name_of, value_of};
use crate::codegen::actions::Passing;
use crate::codegen::driver::flow::{FunctionId, Statement, Var};
use crate::codegen::driver::output::Output;
use crate::codegen::number;
use crate::grammar::{Eval, EvalId};

/// A call of the user's code, with what must stand around it.
struct Invocation {
    before: TokenStream,
    call: TokenStream,
    /// Takes back the bindings that are needed again.
    after: TokenStream,
}

impl Body<'_> {
    pub(super) fn code(&mut self, id: EvalId, statement: &Statement) -> TokenStream {
        let signature = self.driver.actions.signature(id);
        let mut code = TokenStream::new();
        if signature.computes() {
            let Invocation { mut before, call, after } = self.invoke(id, statement, None);
            if let Some(limit) = self.chain_limit(id) {
                let ends = self.bounds(id, statement);
                before.extend(quote!(if !self.run.link(__ll1::span(#ends), #limit) { return __ll1::Err(__ll1::Stop); }));
            }
            let is_action =
                matches!(self.driver.plan.input.bnf.values.evals[id], Eval::Action { .. });
            if is_action && after.is_empty() {
                let definition = self.define(statement.defs[0], call);
                return quote!(#before #definition);
            }
            code = quote!(#before let __r = #call; #after);
            if is_action {
                code.extend(self.define(statement.defs[0], quote!(__r)));
            }
        }
        // Arguments that are only forwarded bypass the function, which gives a tuple of the others.
        let mut fields = (0..).map(number);
        for (&def, source) in statement.defs.iter().zip(&signature.forwarded) {
            let value = match source.and_then(|index| statement.uses[index]) {
                Some(var) => self.pass(var, statement),
                None => {
                    let field = fields.next();
                    quote!(__r.#field)
                }
            };
            code.extend(self.define(def, value));
        }
        code
    }

    /// The arguments borrow from variables of their own function, so that makes the call.
    pub(super) fn lend(
        &mut self,
        id: EvalId,
        callee: FunctionId,
        statement: &Statement,
    ) -> TokenStream {
        let names = self.argument_names(id);
        let call = self.lent_call(id, callee, statement, &|name| quote!(#name));
        let context = self.driver.actions.hands_context_on(id).then(|| quote!(__context,));
        let closure = quote!(&mut |#context #(#names),*| __r = #call);
        let Invocation { before, call, after } = self.invoke(id, statement, Some(closure));
        let definition = self.define(statement.defs[0], or_stop(&quote!(__r)));
        quote!(#before let mut __r = __ll1::Err(__ll1::Stop); #call; #after #definition)
    }

    /// A variable for each of the arguments. For a lender, these are the parameters of its closure.
    pub(super) fn argument_names(&self, id: EvalId) -> Vec<Ident> {
        let count = self.driver.actions.signature(id).forwarded.len();
        (0..count).map(|index| format_ident!("__a{}", index)).collect()
    }

    /// The call in a lender's closure. `argument` makes each of the callee's parameters from one of
    /// the closure's.
    pub(super) fn lent_call(
        &self,
        id: EvalId,
        callee: FunctionId,
        statement: &Statement,
        argument: &dyn Fn(&Ident) -> TokenStream,
    ) -> TokenStream {
        let params = &self.driver.layout.flow.functions[callee].params;
        let names = self.argument_names(id);
        let mut passed = Vec::new();
        for (name, param) in names.iter().zip(params) {
            passed.extend(param.map(|_| argument(name)));
        }
        // A precedence rule takes its row as well.
        if params.len() > names.len() {
            passed.extend(statement.uses.last().map(|&row| value_of(row)));
        }
        self.native_call(callee, &passed)
    }

    /// Only a lender takes a `closure`.
    fn invoke(
        &mut self,
        id: EvalId,
        statement: &Statement,
        closure: Option<TokenStream>,
    ) -> Invocation {
        let signature = self.driver.actions.signature(id);
        let mut before = TokenStream::new();
        let mut after = TokenStream::new();
        let mut arguments = Vec::new();
        for (index, (&var, passing)) in statement.uses.iter().zip(&signature.passing).enumerate() {
            let value = value_of(var);
            match passing {
                Passing::Withheld => {}
                Passing::Moved => arguments.push(value),
                Passing::Returned => {
                    let holder = format_ident!("__kept{}", index);
                    before.extend(quote!(let #holder = &mut __ll1::Some(#value);));
                    arguments.push(quote!(#holder));
                    if var.is_some() {
                        after.extend(self.define(var, quote!(__ll1::take(#holder))));
                    }
                }
            }
        }
        let bounds = self.bounds(id, statement);
        let span = quote!(__ll1::span(#bounds));
        arguments.extend(self.free_arguments(id, &span));
        if signature.takes_reports {
            after.extend(quote!(if self.run.has_reports() {
                return __ll1::Err(__ll1::Stop);
            }));
        }
        if signature.takes_context {
            before.extend(self.context_changed());
        }
        arguments.extend(closure);
        let callee = self.callee(id);
        let call = quote!(#callee(#(#arguments),*));
        Invocation {
            before,
            call: if signature.is_fallible { or_fail(&call, &span) } else { call },
            after,
        }
    }

    /// The start and end of the code's span, with a comma between them. Empty if it has none.
    pub(super) fn bounds(&self, id: EvalId, statement: &Statement) -> TokenStream {
        let bindings = self.driver.actions.signature(id).passing.len();
        let bounds = statement.uses.iter().skip(bindings).take(2).map(|&var| value_of(var));
        quote!(#(#bounds),*)
    }

    /// The arguments for the names that all code sees.
    pub(super) fn free_arguments(&self, id: EvalId, span: &TokenStream) -> Vec<TokenStream> {
        let signature = self.driver.actions.signature(id);
        let mut arguments = Vec::new();
        arguments.extend(signature.takes_span.then(|| span.clone()));
        arguments.extend(signature.takes_context.then(|| quote!(__context)));
        arguments.extend(signature.takes_reports.then(|| quote!(&mut self.run.reports)));
        arguments
    }

    pub(super) fn chain_limit(&self, id: EvalId) -> Option<Literal> {
        let plan = self.driver.plan;
        plan.input.grammar.options.max_chain.filter(|_| plan.is_chain_link(id)).map(number)
    }

    /// An expression for the code's function. Notes the cluster that this state then needs.
    pub(super) fn callee(&mut self, id: EvalId) -> TokenStream {
        if let Some(cluster) = self.driver.actions.clusters.of_eval(id) {
            self.clusters.insert(cluster);
        }
        self.driver.actions.callee(id)
    }

    /// An expression of type `Result<_, Stop>`.
    pub(super) fn native_call(&self, callee: FunctionId, arguments: &[TokenStream]) -> TokenStream {
        let name = self.driver.native_name(callee);
        let shared = self.driver.shared_arguments();
        quote!(self.#name(#shared #(, #arguments)*))
    }

    /// A variable's value. A `&mut` that is needed again is borrowed anew, and not moved.
    pub(super) fn pass(&self, var: Var, statement: &Statement) -> TokenStream {
        let name = name_of(var);
        let is_needed = statement.outliving.contains(&var);
        if is_needed
            && self.driver.plan.types.is_unique_reference(self.driver.layout.flow.vars[var])
        {
            if self.driver.layout.output == Output::Replay {
                quote!(#name.as_deref_mut())
            } else {
                quote!(&mut *#name)
            }
        } else {
            quote!(#name)
        }
    }
}

/// The same as `?`, which takes longer to compile and more stack in a debug build.
pub fn or_stop(result: &TokenStream) -> TokenStream {
    quote!(match #result { __ll1::Ok(__r) => __r, _ => return __ll1::Err(__ll1::Stop) })
}

/// The value of an action that may fail.
pub fn or_fail(result: &TokenStream, span: &TokenStream) -> TokenStream {
    quote! {
        match #result {
            __ll1::Ok(__r) => __r,
            __ll1::Err(__cause) => return __ll1::Err(self.run.action_failed(#span, __cause)),
        }
    }
}
