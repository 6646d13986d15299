//! Writes the Rust functions of a driver.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::enums::Enum;
use super::flow::{Block, BlockId, Exit, Flow, FunctionId, Var};
use super::link::Unit;
use super::simplify::{self, Live};
use super::split::{Originals, split};
use super::structure::Structure;
use super::{Output, Plan, Rows};
use crate::base::graph::{Graph, postorder};
use crate::base::{BitSet, Id};
use crate::codegen::types;
use crate::grammar::TypeId;

pub struct Writer<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) output: Output,
    /// Starts the names of the items.
    prefix: &'a str,
    pub(super) flow: &'a Flow,
    pub(super) live: &'a Live,
    pub(super) originals: Originals,
    pub(super) structure: &'a Structure,
    pub(super) rows: &'a mut Rows,
    units: HashMap<FunctionId, &'a Unit>,
    /// For a function with several doors: what it is asked for, and what it gives.
    doors: HashMap<BlockId, (Enum, Enum)>,
    /// The doors of the function in hand.
    own_doors: &'a [FunctionId],
    pub(super) frames: Enum,
    pub(super) states: Enum,
    /// The variables that are declared ahead, since paths that define them meet.
    pub(super) declared: BitSet<Var>,
    /// The blocks whose code is open.
    pub(super) path: Vec<BlockId>,
}

/// The functions, and for each entry an expression that calls it.
pub fn write(
    plan: &Plan,
    output: Output,
    prefix: &str,
    mut flow: Flow,
    units: &[Unit],
    entries: &[FunctionId],
    rows: &mut Rows,
) -> (TokenStream, Vec<TokenStream>) {
    let roots: Vec<_> = units.iter().map(|unit| unit.entry).collect();
    let mut live = simplify::simplify(&mut flow, &roots);
    // rustc infers a type in the order of the text, which copies would upset.
    let infers = flow.vars.iter().any(|&ty| types::is_inferred(ty, &plan.input.bnf.values));
    let originals =
        if infers { Originals::new() } else { split(plan, &mut flow, &mut live, &roots) };
    let in_rules =
        if originals.is_empty() { flow.successors_in_rules() } else { flow.successors() };
    let mut states: BitSet<_> = roots.iter().copied().collect();
    let mut orders = Vec::new();
    for &root in &roots {
        // To infer types, rustc must meet each frame's way to its state, then definitions, then uses.
        let mut order: Vec<_> = postorder(&in_rules, [root]).into_iter().rev().collect();
        order.sort_by_key(|&block| flow.blocks[block].exit.resumes().is_empty());
        states.add_all(&out_of_order(plan, &flow, &live, &order));
        orders.push(order);
    }
    // A bare `return` is written out wherever it is needed.
    let is_bare = |Block { steps, exit }: &Block| {
        steps.is_empty()
            && (matches!(exit, Exit::Fail)
                || matches!(exit, Exit::Return { resumes, .. } if resumes.is_empty()))
    };
    let mut graph: Graph<_> = flow.successors();
    graph.iter_mut().for_each(|targets| {
        targets.retain(|&to| states.contains(to) || !is_bare(&flow.blocks[to]))
    });
    let structure = Structure::new(&graph, states);
    let mut writer = Writer {
        plan,
        output,
        prefix,
        flow: &flow,
        live: &live,
        originals,
        structure: &structure,
        rows,
        units: units
            .iter()
            .flat_map(|unit| unit.doors.iter().map(move |&door| (door, unit)))
            .collect(),
        doors: units
            .iter()
            .filter(|unit| unit.doors.len() > 1)
            .map(|unit| (unit.entry, door_enums(&flow, unit, prefix)))
            .collect(),
        own_doors: &[],
        frames: Enum::new(format_ident!("__Frame")),
        states: Enum::new(format_ident!("__State")),
        declared: BitSet::default(),
        path: Vec::new(),
    };
    let functions =
        units.iter().zip(&orders).map(|(unit, order)| writer.function(unit, order)).collect();
    (functions, entries.iter().map(|&entry| writer.call(entry, &[])).collect())
}

/// If a frame holds a value of an inferred type, the returns and the blocks that they go on at
/// must be states, whose order is free.
fn out_of_order(plan: &Plan, flow: &Flow, live: &Live, blocks: &[BlockId]) -> BitSet<BlockId> {
    let returns = blocks.iter().filter(|&&block| !flow.blocks[block].exit.resumes().is_empty());
    let targets = returns.clone().flat_map(|&block| flow.blocks[block].exit.resumes());
    let is_inferred = |&var: &Var| types::is_inferred(flow.vars[var], &plan.input.bnf.values);
    let holds_inferred = targets.clone().any(|&resume| live[resume].iter().any(is_inferred));
    returns.chain(targets).copied().filter(|_| holds_inferred).collect()
}

fn door_enums(flow: &Flow, unit: &Unit, prefix: &str) -> (Enum, Enum) {
    let [mut asked, mut given] = ["door", "result"]
        .map(|name| Enum::new(format_ident!("__{prefix}_{name}{}", unit.entry.index())));
    for &door in &unit.doors {
        let function = &flow.functions[door];
        asked.variant(door, &function.params.iter().flatten().copied().collect::<Vec<_>>(), flow);
        given.variant(
            first_with_result(flow, &unit.doors, function.result).unwrap_or(door),
            function.result.as_slice(),
            flow,
        );
    }
    (asked, given)
}

fn first_with_result(flow: &Flow, doors: &[FunctionId], result: Option<Var>) -> Option<FunctionId> {
    doors.iter().copied().find(|&door| flow.functions[door].result == result)
}

impl<'a> Writer<'a> {
    fn function(&mut self, unit: &'a Unit, blocks: &[BlockId]) -> TokenStream {
        (self.frames, self.states) =
            (Enum::new(format_ident!("__Frame")), Enum::new(format_ident!("__State")));
        self.own_doors = &unit.doors;
        let mut body = self.body(unit.entry, blocks);
        if !self.frames.is_empty() {
            let (declaration, ty) = (self.frames.declaration(), self.frames.ty(|ty| self.ty(ty)));
            body = quote!(#declaration let mut __stack = __ll1::Vec::<#ty>::new(); #body);
        }
        let (enums, params, result) = match self.doors.get(&unit.entry) {
            Some((asked, given)) => {
                let ([a, b], door) =
                    ([asked, given].map(Enum::declaration), asked.ty(|ty| self.ty(ty)));
                (quote!(#a #b), quote!(__door: #door), given.ty(|ty| self.ty(ty)))
            }
            None => {
                let function = &self.flow.functions[unit.doors[0]];
                let params = function.params.iter().flatten().map(|&var| self.declaration(var));
                (
                    quote!(),
                    quote!(#(#params),*),
                    function.result.map_or(quote!(()), |var| self.ty(self.flow.vars[var])),
                )
            }
        };
        let (name, lifetimes, shared) =
            (self.name(unit), &self.plan.lifetimes, self.plan.shared_params(self.output));
        // Beside its cursor, a function can keep that in registers.
        let inline =
            unit.is_outermost.then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
        quote!(#enums #inline fn #name #lifetimes(#shared #params) -> __ll1::Result<#result, __ll1::Stop> { #body })
    }

    fn body(&mut self, entry: BlockId, blocks: &[BlockId]) -> TokenStream {
        let Structure { states, loops, merges, state_of, .. } = self.structure;
        let mut joined: HashMap<BlockId, BitSet<Var>> = HashMap::new();
        for &block in
            blocks.iter().filter(|&&block| loops.contains(block) || merges.contains(block))
        {
            let vars = joined.entry(state_of[block]).or_default();
            self.live[block].iter().for_each(|&var| _ = vars.insert(var));
        }
        let mut arms = Vec::new();
        for &state in blocks.iter().filter(|&&block| states.contains(block)) {
            self.declared = joined.remove(&state).unwrap_or_default();
            let ahead = self.declared.iter().filter(|var| !self.live[state].contains(var));
            let ahead: Vec<_> = ahead.map(|var| self.declaration(var)).collect();
            let code = self.nest(state);
            arms.push((state, quote!(#(let #ahead;)* #code)));
        }
        if arms.len() == 1 {
            return arms.remove(0).1;
        }
        let first = self.states.variant(entry, &self.live[entry], self.flow);
        let arms = arms.iter().map(|(state, code)| {
            let (path, vars) =
                (self.states.path(*state), self.live[*state].iter().map(|&var| name_of(var)));
            quote!(#path(#(mut #vars),*) => { #code })
        });
        let (declaration, ty) = (self.states.declaration(), self.states.ty(|ty| self.ty(ty)));
        // With the tag in a niche of a field, the optimiser would lose track of the state.
        quote!(#[repr(usize)] #declaration let mut __state: #ty = #first; '__dispatch: loop { match __state { #(#arms)* } })
    }

    fn name(&self, unit: &Unit) -> Ident {
        let rule = &self.plan.input.bnf.nonterminals[self.flow.functions[unit.doors[0]].rule].name;
        let rule: String = rule.chars().filter(char::is_ascii_alphanumeric).take(40).collect();
        format_ident!("__{}_{}_{}", self.prefix, rule.to_lowercase(), unit.doors[0].index())
    }

    pub(super) fn doors(&self, door: FunctionId) -> &(Enum, Enum) {
        &self.doors[&self.units[&door].entry]
    }

    /// An expression of type `Result<_, Stop>`.
    pub(super) fn call(&self, callee: FunctionId, arguments: &[Option<Var>]) -> TokenStream {
        let (unit, result) = (self.units[&callee], self.flow.functions[callee].result);
        let (name, shared) = (self.name(unit), self.plan.shared_arguments(self.output));
        let arguments = arguments.iter().flatten().map(|&var| name_of(var));
        let Some((asked, given)) = self.doors.get(&unit.entry) else {
            return quote!(#name(#shared #(#arguments),*));
        };
        let (door, given) = (
            asked.path(callee),
            given.path(first_with_result(self.flow, &unit.doors, result).unwrap_or(callee)),
        );
        let field = result.map(name_of);
        let value = value_of(result);
        quote! {
            (match #name(#shared #door(#(#arguments),*)) {
                __ll1::Ok(#given(#field)) => __ll1::Ok(#value),
                _ => __ll1::Err(__ll1::Stop),
            })
        }
    }

    /// Returns from the Rust function. Only the result of a door can get here.
    pub(super) fn leave(&self, result: Option<Var>) -> TokenStream {
        let value = match first_with_result(self.flow, self.own_doors, result) {
            None => return quote!(return __ll1::Err(__ll1::Stop);),
            Some(_) if self.own_doors.len() == 1 => value_of(result),
            Some(door) => {
                let (given, field) = (self.doors(door).1.path(door), result.map(name_of));
                quote!(#given(#field))
            }
        };
        quote!(return __ll1::Ok(#value);)
    }

    pub(super) fn ty(&self, ty: TypeId) -> TokenStream {
        types::spell(ty, &self.plan.input.bnf.values, self.plan.input.sources)
    }

    fn declaration(&self, var: Var) -> TokenStream {
        let (name, ty) = (name_of(var), self.ty(self.flow.vars[var]));
        quote!(mut #name: #ty)
    }
}

pub fn name_of(var: Var) -> Ident {
    format_ident!("__v{}", var.index())
}

pub fn value_of(var: Option<Var>) -> TokenStream {
    var.map(name_of).map_or_else(|| quote!(()), |name| quote!(#name))
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
