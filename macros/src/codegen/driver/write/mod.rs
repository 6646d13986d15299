//! Writes a driver: a struct with its stacks, and a method for each state.
//!
//! A unit that is one state and saves no return is a plain native function. Any other gets a
//! dispatcher, which runs its states until the first has returned.

mod body;
mod calls;
mod stacks;
mod statements;

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use body::{Body, Written};
use stacks::stack_name;
pub use statements::converts;

use super::flow::*;
use super::layout::{Layout, Size};
use super::link::UnitId;
use super::liveness;
use super::plan::Plan;
use super::rows::Rows;
use super::trees::Output;
use crate::base::{BitSet, Id};
use crate::codegen::actions::{Actions, ClusterId};
use crate::codegen::context::Ownership;
use crate::codegen::{names, number};
use crate::grammar::{NtId, TypeId};

pub struct Driver<'a> {
    plan: &'a Plan<'a>,
    actions: &'a Actions<'a>,
    layout: &'a Layout,
    units: BTreeMap<UnitId, Vec<BlockId>>,
    /// The name of each state: that of its rule, with a number but for the start.
    names: HashMap<BlockId, Ident>,
    /// For each block that a return goes on at, the variable that gets the result.
    results: HashMap<BlockId, Option<Var>>,
    machine: Ident,
    state: Ident,
}

/// What the methods of a driver have in common.
#[derive(Default)]
struct Parts {
    methods: TokenStream,
    states: Vec<Ident>,
    stacks: BitSet<TypeId>,
}

impl<'a> Driver<'a> {
    pub fn new(plan: &'a Plan<'a>, actions: &'a Actions<'a>, layout: &'a Layout) -> Self {
        let Layout { flow, links, structure, .. } = layout;
        let mut units = BTreeMap::<_, Vec<_>>::new();
        let mut names = HashMap::new();
        let mut scope = names::Scope::default();
        scope.claim("Done");
        let mut counts = vec![0; flow.functions.len()];
        let mut rules = Vec::new();
        for function in flow.functions.iter() {
            let rule = &plan.input.grammar.rules[plan.input.bnf.nonterminals[function.rule].rule];
            rules.push(names::text(&scope.claim(&names::of_rule(&rule.name.text))));
        }
        for state in structure.states.iter() {
            let function = flow.blocks[state].function;
            let rule = &rules[function.index()];
            let name = if flow.functions[function].entry == state {
                format_ident!("{rule}")
            } else {
                counts[function.index()] += 1;
                format_ident!("{rule}_{}", counts[function.index()] as usize)
            };
            names.insert(state, name);
            units.entry(links.unit_of[function]).or_default().push(state);
        }
        let prefix = if layout.output == Output::Tree { "Tree" } else { "" };
        let machine = format_ident!("__{prefix}Driver");
        let state = format_ident!("__{prefix}State");
        let results = links.resumes.iter().copied().collect();
        Self { plan, actions, layout, units, names, results, machine, state }
    }

    pub fn items(&self, rows: &mut Rows) -> TokenStream {
        let mut parts = Parts::default();
        for (&unit, states) in &self.units {
            match states[..] {
                [only] => parts.methods.extend(self.native_function(only, rows)),
                _ => self.dispatched_unit(unit, states, rows, &mut parts),
            }
        }
        let types = self.plan.types;
        let stacks: Vec<_> = parts.stacks.iter().filter(|&ty| types.is_nameable(ty)).collect();
        let stack_types = stacks.iter().map(|&ty| types.spell(ty));
        let stacks: Vec<_> = stacks.iter().copied().map(stack_name).collect();
        let builder = self.plan.trees.builder();
        let tree = (self.layout.output == Output::Tree).then(|| quote!(tree: #builder<'input>,));
        let tree_value = tree.as_ref().map(|_| quote!(tree,));
        let has_patterns = !self.plan.input.bnf.patterns().is_empty();
        let matcher = has_patterns.then(|| quote!(matcher: __ll1::Matcher,));
        let matcher_value = has_patterns.then(|| quote!(matcher: __ll1::Matcher::new(),));
        let Self { machine, state, .. } = self;
        let Parts { methods, states, .. } = parts;
        let lifetimes = &types.lifetimes;
        let marker = &types.marker;
        quote! {
                   enum #state { Done, #(#states),* }
                   struct #machine<#lifetimes> {
                       run: __ll1::Run,
        marker: __ll1::PhantomData<#marker>,
                       returns: __ll1::Stack<#state>,
                       #tree
                       #matcher
                       #(#stacks: __ll1::Stack<#stack_types>,)*
                   }
                   impl<#lifetimes> #machine<#lifetimes> {
                       #[inline]
                       fn __new(#tree) -> Self {
                           Self { run: __ll1::Run::start(), marker: __ll1::PhantomData, returns: __ll1::Stack::new(), #tree_value #matcher_value #(#stacks: __ll1::Stack::new(),)* }
                       }
                       #methods
                   }
               }
    }

    /// The body of a function of `input`, `tokens` and `__context`, for the grammar's entry at `index`.
    pub fn entry(&self, index: usize, function: FunctionId) -> TokenStream {
        let Plan { cursor, trees, types, input, .. } = self.plan;
        let builder = trees.builder();
        let (tree, finish) = match self.layout.output {
            Output::Value => (quote!(), quote!(__ll1::Ok(__value))),
            Output::Tree => {
                (quote!(#builder::new(&GRAMMAR, input)?), quote!(__driver.tree.finish()))
            }
        };
        let owned = types.context.as_ref().filter(|context| context.ownership == Ownership::Owned);
        let hold = owned.map(|_| quote!(let __context = &mut __ll1::Some(__context);));
        let machine = &self.machine;
        let start = cursor.start(index);
        let replay = cursor.replay();
        let callee = self.callee(function);
        let shared = self.shared_arguments();
        let index = number(index);
        let end = number(input.grammar.end().index());
        quote! {
            #hold
            let mut __driver = #machine::__new(#tree);
            let __c = &mut #start;
            match __driver.#callee(#shared) {
                __ll1::Ok(__value) if __c.kind() == #end => #finish,
                _ => __ll1::Err(__driver.run.error(&GRAMMAR, #index, input, &mut #replay)),
            }
        }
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
        let Layout { flow, entries, size, .. } = self.layout;
        let types = self.plan.types;
        let function = &flow.functions[id];
        let params = function.params.iter().flatten().map(|&var| {
            let name = name_of(var);
            let ty = types.spell(flow.vars[var]);
            quote!(, mut #name: #ty)
        });
        let result = function.result.map_or(quote!(()), |var| types.spell(flow.vars[var]));
        // Beside its cursor, a function can keep that in registers.
        let is_called = self.layout.links.called.contains(id);
        let inline =
            (*size == Size::Small && entries.contains(&id) && !is_called).then(inline_in_release);
        let name = self.callee(id);
        let generics = types.context.as_ref().map(|context| &context.generics);
        let shared = self.shared_params(types.context.as_ref().map(|context| &context.ty));
        quote!(#inline fn #name<#generics>(#shared #(#params)*) -> __ll1::Parsed<#result>)
    }

    fn dispatched_unit(
        &self,
        unit: UnitId,
        states: &[BlockId],
        rows: &mut Rows,
        parts: &mut Parts,
    ) {
        let types = self.plan.types;
        let state_type = &self.state;
        let shared = self.shared_arguments();
        let mut arms = TokenStream::new();
        let mut stacks = BitSet::default();
        for &state in states {
            let written = Body::dispatched(self, rows, state).write();
            stacks.add_all(&written.stacks);
            let name = &self.names[&state];
            let extras = self.state_function(state, written, &mut parts.methods);
            arms.extend(quote!(#state_type::#name => self.#name(#shared #extras),));
            parts.states.push(name.clone());
        }
        let flow = &self.layout.flow;
        let functions = states.iter().map(|&state| flow.blocks[state].function);
        let is_entry_point = |id: &FunctionId| {
            self.layout.links.called.contains(*id) || self.layout.entries.contains(id)
        };
        let entry_points: BitSet<_> = functions.filter(is_entry_point).collect();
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
        let context = types.context.as_ref();
        let generics = context.map(|context| &context.generics);
        let shared = self.shared_params(
            context.map(|context| if lent.is_empty() { &context.ty } else { &context.lent_ty }),
        );
        let inline =
            (self.layout.size == Size::Small && entry_points.len() == 1).then(inline_in_release);
        let others = (self.units.values().filter(|states| states.len() > 1).count() > 1)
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
        let context = types.context.as_ref();
        let generics = context.map(|context| &context.generics);
        let shared = self.shared_params(
            context.map(|context| if is_generic { &context.lent_ty } else { &context.ty }),
        );
        let inline = match self.layout.size {
            Size::Small => inline_in_release(),
            Size::Large => quote!(#[inline(never)]),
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

    /// The name by which native code calls a function.
    fn callee(&self, id: FunctionId) -> Ident {
        let name = &self.names[&self.layout.flow.functions[id].entry];
        match self.units[&self.layout.links.unit_of[id]].len() {
            1 => name.clone(),
            _ => format_ident!("parse_{name}"),
        }
    }

    /// The variables that are on the stacks when a state starts, in the order of their storing.
    fn stored_at(&self, state: BlockId) -> Vec<Var> {
        let result = self.results.get(&state).copied().flatten();
        let mut vars = liveness::saved(&self.layout.live, state, result);
        vars.extend(result);
        vars
    }

    /// Names the rules that have no state of their own, for those who read the expansion.
    fn docs(&self, state: BlockId) -> Option<TokenStream> {
        let flow = &self.layout.flow;
        let function = &flow.functions[flow.blocks[state].function];
        let input = self.plan.input;
        let name = |rule: NtId| format!("`{}`", input.bnf.nonterminals[rule].name);
        let inlined: Vec<_> = function.inlined.iter().copied().map(name).collect();
        let text = format!(
            " Parses {}, with {} laid out in it.",
            name(function.rule),
            crate::base::join_words(&inlined, "and")
        );
        (function.entry == state && !inlined.is_empty()).then(|| quote!(#[doc = #text]))
    }

    fn stack(&self, ty: TypeId) -> TokenStream {
        let name = stack_name(ty);
        if self.plan.types.is_nameable(ty) { quote!(self.#name) } else { quote!(#name) }
    }

    fn stack_param(&self, ty: TypeId) -> TokenStream {
        let name = stack_name(ty);
        let ty = self.plan.types.spell_shared(ty);
        quote!(, #name: &mut __ll1::Stack<#ty>)
    }

    fn bind(&self, clusters: &BitSet<ClusterId>) -> TokenStream {
        let variables = clusters.iter().map(ClusterId::variable);
        let values = clusters.iter().map(|cluster| self.actions.cluster_value(cluster));
        quote!(#(let #variables = #values;)*)
    }

    fn shared_params(&self, context: Option<&TokenStream>) -> TokenStream {
        let cursor = self.plan.cursor.ty();
        let context = context.map(|ty| quote!(, __context: #ty));
        quote!(&mut self, __c: &mut #cursor #context)
    }

    fn shared_arguments(&self) -> TokenStream {
        if self.plan.types.context.is_some() { quote!(__c, __context) } else { quote!(__c) }
    }
}

fn inline_in_release() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

fn name_of(var: Var) -> Ident {
    format_ident!("__v{}", var.index())
}

fn value_of(var: Option<Var>) -> TokenStream {
    var.map(name_of).map_or_else(|| quote!(()), |name| quote!(#name))
}
