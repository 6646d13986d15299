//! Writes a driver's struct, its table and its methods.
//!
//! A unit that is one state and saves no return is a plain native function. Any other gets a
//! dispatcher, which runs its states until the first has returned.
//!
//! ```text
//! fn parse_E(…) -> i64 { self.__run0(…, E); self.__s1.pop() }                  the entry point
//! fn __run0(…, state)  { returns.push(Done); loop { state = match state {      the dispatcher
//!                            Done => return, E => self.E(…), E_1 => self.E_1(…) } } }
//! fn E(…) -> State     { … }                                                   a state
//! ```
//!
//! Two kinds of stack cannot be fields. One of borrowed parameters is a local of the entry point,
//! and one of a group's inferred type is a local of the dispatcher.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::body::{Body, Written};
use super::driver::Driver;
use super::names::{name_of, stack_name};
use crate::base::{BitSet, Id, join_words};
use crate::codegen::actions::ClusterId;
use crate::codegen::driver::flow::*;
use crate::codegen::driver::layout::{Layout, Profile};
use crate::codegen::driver::link::UnitId;
use crate::codegen::driver::output::Output;
use crate::codegen::driver::rows::Rows;
use crate::grammar::{NtId, TypeId};

/// What the methods of a driver have in common.
#[derive(Default)]
struct Parts {
    methods: TokenStream,
    states: Vec<Ident>,
    stacks: BitSet<TypeId>,
}

struct Field {
    name: TokenStream,
    ty: TokenStream,
}

impl Driver<'_> {
    pub fn items(&self) -> TokenStream {
        let mut rows = self.layout.rows.clone();
        let mut parts = Parts::default();
        parts.methods.extend(self.derived_method());
        for (&unit, blocks) in &self.units {
            match blocks[..] {
                [only] => parts.methods.extend(self.native_function(only, &mut rows)),
                _ => self.dispatched_unit(unit, blocks, &mut rows, &mut parts),
            }
        }
        let types = self.plan.types;
        let stacks: Vec<_> = parts.stacks.iter().filter(|&ty| types.is_nameable(ty)).collect();
        let stack_types = stacks.iter().map(|&ty| self.variable_type(ty, types.spell(ty)));
        let stacks: Vec<_> = stacks.iter().copied().map(stack_name).collect();
        let given = self.given_field();
        let given_name = given.iter().map(|field| &field.name);
        let given = given.as_ref().map(|Field { name, ty }| quote!(#name: #ty,));
        let has_patterns =
            !self.plan.input.bnf.patterns().is_empty() && self.layout.output != Output::Replay;
        let matcher = has_patterns.then(|| quote!(matcher: __ll1::Matcher,));
        let matcher_value = has_patterns.then(|| quote!(matcher: __ll1::Matcher::new(),));
        let Self { machine, state, .. } = self;
        let Parts { methods, states, .. } = parts;
        let lifetimes = &types.lifetimes;
        let marker = &types.marker;
        let cfg = self.cfg();
        let table =
            (self.layout.output != Output::Replay).then(|| rows.item(&self.table)).into_iter();
        quote! {
            #(#cfg #table)*
            #cfg
            enum #state { Done, #(#states),* }
            #cfg
            struct #machine<#lifetimes> {
                run: __ll1::Run,
                marker: __ll1::PhantomData<#marker>,
                returns: __ll1::Stack<#state>,
                #given
                #matcher
                #(#stacks: __ll1::Stack<#stack_types>,)*
            }
            #cfg
            impl<#lifetimes> #machine<#lifetimes> {
                #[inline]
                fn __new(#given) -> Self {
                    Self {
                        run: __ll1::Run::start(),
                        marker: __ll1::PhantomData,
                        returns: __ll1::Stack::new(),
                        #(#given_name,)*
                        #matcher_value
                        #(#stacks: __ll1::Stack::new(),)*
                    }
                }
                #methods
            }
        }
    }

    /// The field that `__new` is given.
    fn given_field(&self) -> Option<Field> {
        match self.layout.output {
            Output::Value => None,
            Output::Tree => {
                let builder = self.plan.trees.builder();
                Some(Field { name: quote!(tree), ty: quote!(#builder<'input>) })
            }
            Output::Script => Some(Field { name: quote!(script), ty: quote!(__ll1::Script) }),
            Output::Replay => {
                let token = self.plan.cursor.token()?;
                Some(Field { name: quote!(values), ty: quote!(__ll1::TokenValues<#token>) })
            }
        }
    }

    fn cfg(&self) -> TokenStream {
        match self.layout.profile {
            Profile::Any => TokenStream::new(),
            Profile::Debug => quote!(#[cfg(debug_assertions)]),
            Profile::Release => quote!(#[cfg(not(debug_assertions))]),
        }
    }

    /// A block that runs `__driver` from the grammar's entry at this index, in the builds that have it.
    pub fn entry_call(&self, entry: usize) -> TokenStream {
        let index =
            self.served.iter().position(|&served| served == entry).expect("it serves the entry");
        let callee = self.native_name(self.layout.entries[index]);
        let shared = self.shared_arguments();
        let cfg = self.cfg();
        quote!(#cfg { __driver.#callee(#shared) })
    }

    fn native_function(&self, state: BlockId, rows: &mut Rows) -> TokenStream {
        let id = self.layout.flow.blocks[state].function;
        let Written { code, clusters, .. } = Body::native(self, rows, state).write();
        let clusters = self.bind(&clusters);
        let docs = self.docs(state);
        let header = self.native_header(id);
        quote!(#docs #header { #clusters #code })
    }

    fn native_header(&self, id: FunctionId) -> TokenStream {
        let Layout { flow, entries, profile, .. } = self.layout;
        let types = self.plan.types;
        let function = &flow.functions[id];
        let spell = |var: Var| self.variable_type(flow.vars[var], types.spell(flow.vars[var]));
        let params = function.params.iter().flatten().map(|&var| {
            let name = name_of(var);
            let ty = spell(var);
            quote!(, mut #name: #ty)
        });
        let result = function.result.map_or(quote!(()), spell);
        // Beside its cursor, a function can keep that in registers.
        let is_called = self.layout.links.called.contains(id);
        let inline = (*profile == Profile::Release && entries.contains(&id) && !is_called)
            .then(inline_always);
        let name = self.native_name(id);
        let generics = self.context().map(|context| &context.generics);
        let shared = self.shared_params(self.context().map(|context| &context.ty));
        quote!(#inline fn #name<#generics>(#shared #(#params)*) -> __ll1::Parsed<#result>)
    }

    fn dispatched_unit(
        &self,
        unit: UnitId,
        blocks: &[BlockId],
        rows: &mut Rows,
        parts: &mut Parts,
    ) {
        let types = self.plan.types;
        let state_type = &self.state;
        let shared = self.shared_arguments();
        let mut arms = TokenStream::new();
        let mut stacks = BitSet::default();
        parts.states.extend(blocks.iter().map(|block| self.names[block].clone()));
        let states: Vec<_> = blocks
            .iter()
            .copied()
            .filter(|&block| self.layout.structure.states.contains(block))
            .collect();
        for &state in &states {
            let written = Body::dispatched(self, rows, state).write();
            stacks.add_all(&written.stacks);
            let name = &self.names[&state];
            let extras = self.state_function(state, written, &mut parts.methods);
            arms.extend(quote!(#state_type::#name => self.#name(#shared #extras),));
        }
        let flow = &self.layout.flow;
        let functions = states.iter().map(|&state| flow.blocks[state].function);
        let entry_points: BitSet<_> =
            functions.filter(|&id| self.layout.is_entry_point(id)).collect();
        for function in entry_points.iter() {
            let Function { entry, result, .. } = flow.functions[function];
            for var in self.stored_at(entry).into_iter().chain(result) {
                stacks.insert(flow.vars[var]);
            }
        }
        parts.stacks.add_all(&stacks);

        let name = format_ident!("__run{}", unit.index());
        let lent: Vec<_> = stacks.iter().filter(|&ty| types.is_lent(ty)).collect();
        for function in entry_points.iter() {
            parts.methods.extend(self.entry_point(function, &name, &lent));
        }
        let inferred =
            stacks.iter().filter(|&ty| !types.inferred_in(ty).is_empty()).map(stack_name);
        let lent_params = lent.iter().map(|&ty| self.stack_param(ty));
        let lent_lifetime = (!lent.is_empty()).then(|| quote!('__lent,));
        let context = self.context();
        let generics = context.map(|context| &context.generics);
        let shared = self.shared_params(
            context.map(|context| if lent.is_empty() { &context.ty } else { &context.lent_ty }),
        );
        let inline = (self.layout.profile == Profile::Release && entry_points.len() == 1)
            .then(inline_always);
        let has_other_units = self.units.values().filter(|blocks| blocks.len() > 1).count() > 1;
        let others = (has_other_units || states.len() < blocks.len())
            .then(|| quote!(_ => __ll1::Err(__ll1::Stop),));
        parts.methods.extend(quote! {
            #inline
            fn #name<#lent_lifetime #generics>(#shared, mut __state: #state_type #(#lent_params)*) -> __ll1::Parsed<()> {
                #(let #inferred = &mut __ll1::Stack::new();)*
                self.returns.push(#state_type::Done);
                loop {
                    __state = match __state {
                        #state_type::Done => return __ll1::Ok(()),
                        #arms
                        #others
                    }?;
                }
            }
        });
    }

    /// Adds the method, and gives the arguments that it takes beside the shared ones.
    fn state_function(
        &self,
        state: BlockId,
        written: Written,
        methods: &mut TokenStream,
    ) -> TokenStream {
        let types = self.plan.types;
        let mut params = TokenStream::new();
        let mut arguments = TokenStream::new();
        let mut passed = BitSet::default();
        for ty in written.stacks.iter().filter(|&ty| !types.is_nameable(ty)) {
            let name = stack_name(ty);
            params.extend(self.stack_param(ty));
            arguments.extend(quote!(, #name));
            for cluster in
                types.inferred_in(ty).into_iter().filter_map(|ty| self.actions.clusters.of_type(ty))
            {
                passed.insert(cluster);
            }
        }
        let mut parameters = Vec::new();
        for cluster in passed.iter() {
            let variable = cluster.variable();
            let ty = self.actions.cluster_type(cluster);
            let value = self.actions.cluster_value(cluster);
            parameters.extend(self.actions.clusters.parameters(cluster));
            params.extend(quote!(, #variable: &#ty));
            arguments.extend(quote!(, #value));
        }
        let is_generic = !params.is_empty();
        let lent = is_generic.then(|| quote!('__lent,));
        let context = self.context();
        let generics = context.map(|context| &context.generics);
        let shared = self.shared_params(
            context.map(|context| if is_generic { &context.lent_ty } else { &context.ty }),
        );
        let inline = match self.layout.profile {
            Profile::Release => inline_always(),
            Profile::Any | Profile::Debug => quote!(#[inline(never)]),
        };
        let clusters = self.bind(&written.clusters.without(&passed));
        let docs = self.docs(state);
        let name = &self.names[&state];
        let state_type = &self.state;
        let code = written.code;
        methods.extend(quote! {
            #docs #inline
            fn #name<#lent #generics #(#parameters),*>(#shared #params) -> __ll1::Parsed<#state_type> { #clusters #code }
        });
        arguments
    }

    /// The native function through which other units call a rule of this one.
    fn entry_point(&self, id: FunctionId, dispatcher: &Ident, lent: &[TypeId]) -> TokenStream {
        let flow = &self.layout.flow;
        let Function { entry, result, .. } = flow.functions[id];
        let stores = self.stored_at(entry).into_iter().map(|var| {
            let stack = self.stack(flow.vars[var]);
            let name = name_of(var);
            quote!(#stack.push(#name);)
        });
        let result = result.map_or(quote!(()), |var| {
            let stack = self.stack(flow.vars[var]);
            quote!(#stack.pop())
        });
        let lent: Vec<_> = lent.iter().copied().map(stack_name).collect();
        let header = self.native_header(id);
        let shared = self.shared_arguments();
        let state_type = &self.state;
        let first = &self.names[&entry];
        quote! {
            #header {
                #(let #lent = &mut __ll1::Stack::new();)*
                #(#stores)*
                self.#dispatcher(#shared, #state_type::#first #(, #lent)*)?;
                __ll1::Ok(#result)
            }
        }
    }

    /// Names the rules that have no state of their own, for those who read the expansion.
    fn docs(&self, state: BlockId) -> Option<TokenStream> {
        let Layout { flow, structure, .. } = self.layout;
        let own = &flow.functions[flow.blocks[state].function];
        let mut others = BitSet::default();
        for &block in &structure.members[state] {
            let function = &flow.functions[flow.blocks[block].function];
            if function.entry == block {
                for &rule in function.inlined.iter().chain([&function.rule]) {
                    others.insert(rule);
                }
            }
        }
        let name = |rule: NtId| format!("`{}`", self.plan.input.bnf.nonterminals[rule].name);
        let others: Vec<_> = others.iter().filter(|&rule| rule != own.rule).map(name).collect();
        let text = format!(
            " Parses {}, with {} laid out in it.",
            name(own.rule),
            join_words(&others, "and")
        );
        (!others.is_empty()).then(|| quote!(#[doc = #text]))
    }

    fn stack_param(&self, ty: TypeId) -> TokenStream {
        let name = stack_name(ty);
        let ty = self.variable_type(ty, self.plan.types.spell_shared(ty));
        quote!(, #name: &mut __ll1::Stack<#ty>)
    }

    fn bind(&self, clusters: &BitSet<ClusterId>) -> TokenStream {
        let variables = clusters.iter().map(ClusterId::variable);
        let values = clusters.iter().map(|cluster| self.actions.cluster_value(cluster));
        quote!(#(let #variables = #values;)*)
    }
}

fn inline_always() -> TokenStream {
    quote!(#[inline(always)])
}
