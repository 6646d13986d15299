//! What all the code of one driver agrees on: the names of its states, and how they are called.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::{machine_name, prefix, stack_name};
use crate::base::Id;
use crate::codegen::actions::Actions;
use crate::codegen::context::Context;
use crate::codegen::driver::flow::{BlockId, FunctionId, Var};
use crate::codegen::driver::layout::{Layout, Profile};
use crate::codegen::driver::link::UnitId;
use crate::codegen::driver::liveness;
use crate::codegen::driver::output::Output;
use crate::codegen::driver::plan::Plan;
use crate::codegen::names;
use crate::grammar::TypeId;

pub struct Driver<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) actions: &'a Actions<'a>,
    pub(super) layout: &'a Layout,
    /// The index among the grammar's entries of each of the layout's.
    pub(super) served: &'a [usize],
    /// The states of each unit, and the other blocks that a return goes on at.
    pub(super) units: BTreeMap<UnitId, Vec<BlockId>>,
    /// The name of each state: that of its rule, with a number but for the start.
    pub(super) names: HashMap<BlockId, Ident>,
    /// For each block that a return goes on at, the variable that gets the result.
    pub(super) results: HashMap<BlockId, Option<Var>>,
    pub(super) machine: Ident,
    pub(super) state: Ident,
    pub(super) table: Ident,
}

impl<'a> Driver<'a> {
    pub fn new(
        plan: &'a Plan<'a>,
        actions: &'a Actions<'a>,
        layout: &'a Layout,
        served: &'a [usize],
    ) -> Self {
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
        let results: HashMap<_, _> =
            links.resumes.iter().map(|point| (point.block, point.result)).collect();
        let mut named = structure.states.clone();
        for point in &links.resumes {
            named.insert(point.block);
        }
        for block in named.iter() {
            let function = flow.blocks[block].function;
            let rule = &rules[function.index()];
            let name = if flow.functions[function].entry == block {
                format_ident!("{rule}")
            } else {
                counts[function.index()] += 1;
                format_ident!("{rule}_{}", counts[function.index()] as usize)
            };
            names.insert(block, name);
            units.entry(links.unit_of[function]).or_default().push(block);
        }
        let machine = machine_name(layout.output);
        let state = format_ident!("__{}State", prefix(layout.output));
        let table = match layout.output {
            Output::Value => format_ident!("__TABLE"),
            other => format_ident!("__{}_TABLE", prefix(other).to_uppercase()),
        };
        Self { plan, actions, layout, served, units, names, results, machine, state, table }
    }

    pub fn serves(&self, output: Output, entry: usize) -> bool {
        self.layout.output == output && self.served.contains(&entry)
    }

    /// A recogniser runs no action, so it has none.
    pub(super) fn context(&self) -> Option<&'a Context> {
        self.plan.types.context.as_ref().filter(|_| self.layout.output != Output::Script)
    }

    /// The type of a variable for a value of this type.
    pub(super) fn variable_type(&self, ty: TypeId, spelled: TokenStream) -> TokenStream {
        let may_be_lost = self.layout.output == Output::Replay && self.plan.types.can_be_lost(ty);
        if may_be_lost { quote!(__ll1::Option<#spelled>) } else { spelled }
    }

    /// The name by which native code calls a function.
    pub(super) fn native_name(&self, id: FunctionId) -> Ident {
        let name = &self.names[&self.layout.flow.functions[id].entry];
        match self.units[&self.layout.links.unit_of[id]].len() {
            1 => name.clone(),
            _ => format_ident!("parse_{name}"),
        }
    }

    /// The variables that are on the stacks when a state starts, in the order of their storing.
    pub(super) fn stored_at(&self, state: BlockId) -> Vec<Var> {
        let result = self.results.get(&state).copied().flatten();
        let mut vars = liveness::saved(&self.layout.live, state, result);
        vars.extend(result);
        vars
    }

    /// A stack is a field if its type can be written there, and else a parameter of the states.
    pub(super) fn stack(&self, ty: TypeId) -> TokenStream {
        let name = stack_name(ty);
        if self.plan.types.is_nameable(ty) { quote!(self.#name) } else { quote!(#name) }
    }

    /// Those that every method takes first. `__c` is the cursor in the tokens, or in the script.
    pub(super) fn shared_params(&self, context: Option<&TokenStream>) -> TokenStream {
        let cursor = match self.layout.output {
            Output::Replay => quote!(__ll1::Replay<'_, 'input>),
            _ => self.plan.cursor.ty(),
        };
        let context = context.map(|ty| quote!(, __context: #ty));
        quote!(&mut self, __c: &mut #cursor #context)
    }

    /// Beside its actions, a call costs a large driver little, and saves much of its build.
    pub(super) fn push_method(&self) -> TokenStream {
        match (self.layout.profile, self.layout.output) {
            (Profile::Any, Output::Value | Output::Replay) => quote!(store),
            _ => quote!(push),
        }
    }

    pub(super) fn shared_arguments(&self) -> TokenStream {
        if self.context().is_some() { quote!(__c, __context) } else { quote!(__c) }
    }
}
