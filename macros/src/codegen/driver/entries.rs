//! The bodies of the functions behind `parse` and its kin, which start the drivers.

use proc_macro2::TokenStream;
use quote::quote;

use super::output::Output;
use super::plan::Plan;
use super::write::Driver;
use crate::base::Id;
use crate::codegen::context::Ownership;
use crate::codegen::number;

/// They see `input`, and `tokens` and `__context` where the public functions have those.
pub struct Bodies {
    /// It also sees `__goal`, and gives the value with the end of its last token.
    pub parse: TokenStream,
    pub recover: Recover,
    pub trace: TokenStream,
    /// None if the grammar has no fallback.
    pub parse_recovering: Option<TokenStream>,
}

pub struct Recover {
    pub body: TokenStream,
    /// Whether `parse` gives the same for valid input: it builds a tree, and runs no code.
    pub tries_parse: bool,
}

pub struct Callers<'a> {
    pub plan: &'a Plan<'a>,
    pub drivers: &'a [Driver<'a>],
    pub runs_code: bool,
}

impl Callers<'_> {
    pub fn bodies(&self, entry: usize) -> Bodies {
        let grammar = self.plan.input.grammar;
        let has_type = grammar.rules[grammar.entries[entry]].ty.is_some();
        let index = number(entry);
        let source = self.plan.cursor.source();
        let arguments = quote!(&GRAMMAR, #index, input);
        let mut recover = quote!(__ll1::recover(#arguments, &mut #source));
        let mut trace = quote!(__ll1::trace(#arguments, &mut #source));
        let with_tree = || {
            self.replaying(
                entry,
                &quote!(__ll1::recover_replaying(__job, __drive)),
                Some(&quote!(__result.errors)),
            )
        };
        // What a token counts as depends on the actions, so even these have to run them.
        if grammar.has_derived_tokens() {
            let with_tree = with_tree();
            recover = quote!(#with_tree __result);
            let traced =
                self.replaying(entry, &quote!(__ll1::trace_replaying(__job, __drive)), None);
            trace = quote!(#traced __result);
        }
        let parse_recovering = grammar.has_fallbacks().then(|| {
            if !has_type {
                let with_tree = with_tree();
                return quote!(#with_tree __ll1::Partial { value: __ll1::Some(__result.tree), errors: __result.errors });
            }
            let replay = self.replaying(entry, &quote!(__ll1::replay(__job, __script, __drive)), Some(&quote!(__result)));
            quote!(#replay __ll1::Partial { value: __value, errors: __result })
        });
        let takes_only_input = grammar.options.lexer.is_none() && grammar.options.context.is_none();
        let tries_parse =
            !has_type && !self.runs_code && takes_only_input && !grammar.has_derived_tokens();
        let parse = self.parse(entry, if has_type { Output::Value } else { Output::Tree });
        Bodies { parse, recover: Recover { body: recover, tries_parse }, trace, parse_recovering }
    }

    fn parse(&self, entry: usize, output: Output) -> TokenStream {
        let Plan { cursor, trees, input, .. } = self.plan;
        let builder = trees.builder();
        let (tree, value) = match output {
            Output::Tree => (
                quote!(#builder::new(&GRAMMAR, input)?),
                quote!({
                    if __goal.is_prefix() {
                        __driver.tree.cut(__c.last_end());
                    }
                    __driver.tree.finish()?
                }),
            ),
            _ => (quote!(), quote!(__value)),
        };
        let hold = self.hold_context();
        let machine = super::write::machine_name(output);
        let start = cursor.start(entry);
        let replay = cursor.replay();
        let call = self.call(entry, output);
        let end = number(input.grammar.end().index());
        let index = number(entry);
        let context = self.plan.types.context.as_ref().map(|_| quote!(, __context));
        let derive = if self.plan.derived.is_empty() {
            quote!(__ll1::None)
        } else {
            quote!(__ll1::Some(&mut |__kind, __span| __derive(__kind, &input[__span] #context)))
        };
        quote! {
            #hold
            let mut __driver = #machine::__new(#tree);
            __driver.run.goal = __goal;
            let __c = &mut #start;
            match #call {
                __ll1::Ok(__value) if __goal.is_prefix() || __c.kind() == #end => __ll1::Ok((#value, __c.last_end())),
                _ => __ll1::Err(__driver.run.error(&GRAMMAR, #index, input, &mut #replay, #derive)),
            }
        }
    }

    /// Statements that run the replay driver under `call`, a function of the runtime.
    ///
    /// The call sees `__job`, `__script` and `__drive`, which starts the driver. Afterwards
    /// `__result` is what the call gave, and `__value` what the driver built. The errors of actions
    /// are added to `errors`.
    fn replaying(
        &self,
        entry: usize,
        call: &TokenStream,
        errors: Option<&TokenStream>,
    ) -> TokenStream {
        let Plan { cursor, input, .. } = self.plan;
        let index = number(entry);
        let hold = self.hold_context();
        let start = cursor.start(entry);
        let again = cursor.replay();
        let values = input.grammar.options.lexer.as_ref().map(|_| quote!(__c.take_values()));
        let script = self.script(entry);
        let origins = input.grammar.terminals.entries().filter_map(|(id, terminal)| {
            let derived = number(id.index());
            let base = number(terminal.origin.as_ref()?.base.index());
            Some(quote!(__ll1::Origin { derived: #derived, base: #base }))
        });
        let machine = super::write::machine_name(Output::Replay);
        let mut drive = self.call(entry, Output::Replay);
        let values_of = &input.bnf.values;
        if self.plan.types.is_unit(values_of.signatures[input.grammar.entries[entry]].result) {
            drive = quote!(#drive.map(__ll1::Some));
        }
        let add = errors.map(|errors| quote!(__driver.run.add_errors(&mut #errors, &GRAMMAR, #index, input, &mut #again);));
        quote! {
            #hold
            let __c = &mut #start;
            let mut __driver = #machine::__new(#values);
            let __script: __ll1::Option<__ll1::Script> = #script;
            let mut __value = __ll1::None;
            let __job = __ll1::Job { grammar: &GRAMMAR, entry: #index, input, tokens: &mut #again, origins: &[#(#origins),*] };
            let __drive = &mut |__c: &mut __ll1::Replay<'_, 'input>| {
                let __parsed = #drive;
                __value = __c.finish(__parsed);
            };
            let mut __result = #call;
            #add
        }
    }

    /// An expression for the script of the input, if a recogniser finds that valid.
    fn script(&self, entry: usize) -> TokenStream {
        if !self.drivers.iter().any(|driver| driver.serves(Output::Script, entry)) {
            return quote!(__ll1::None);
        }
        let machine = super::write::machine_name(Output::Script);
        let call = self.call(entry, Output::Script);
        let end = number(self.plan.input.grammar.end().index());
        quote!({
            let mut __driver = #machine::__new(__ll1::Script::new());
            let __is_valid = #call.is_ok() && __c.kind() == #end;
            __driver.script.token(__c.start(), __c.start());
            __is_valid.then_some(__driver.script)
        })
    }

    /// An expression that runs `__driver` from the entry, in whichever layout the build has.
    fn call(&self, entry: usize, output: Output) -> TokenStream {
        let drivers = self.drivers.iter().filter(|driver| driver.serves(output, entry));
        let calls = drivers.map(|driver| driver.entry_call(entry));
        quote!(({ #(#calls)* }))
    }

    /// An owned context waits in an `Option`, from which each action takes it while it runs.
    fn hold_context(&self) -> Option<TokenStream> {
        let owned = self
            .plan
            .types
            .context
            .as_ref()
            .filter(|context| context.ownership == Ownership::Owned);
        owned.map(|_| quote!(let __context = &mut __ll1::Some(__context);))
    }
}
