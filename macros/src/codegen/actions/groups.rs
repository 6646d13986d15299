//! Settles the types of groups, which the user does not write, before any driver sees them.
//!
//! All the code that makes or reads such a type forms a *cluster*: a struct of function pointers,
//! generic over those types. Its closures stand children first, so rustc has inferred each type
//! by the time that a later closure reads it.
//!
//! ```text
//! S: i64 -> a:A rest:("+" b:A => (1, b))* => sum(a, rest);
//!
//! struct Cluster<T> { group: fn(i64) -> T, action: fn(i64, Vec<T>) -> i64 }
//! fn cluster() -> &Cluster<impl Sized> { &Cluster { group: |b| (1, b), action: |a, rest| sum(a, rest) } }
//! ```

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::body::{Function, Param};
use super::{Actions, signature};
use crate::base::graph::{Components, Graph};
use crate::base::{BitSet, Id, IdVec, id};
use crate::codegen::types::{self, Types};
use crate::grammar::{Eval, EvalId, Type, TypeId, Values};

id!(ClusterId);

impl ClusterId {
    /// Holds the cluster in a function of a driver.
    pub fn variable(self) -> Ident {
        format_ident!("__g{}", self.index())
    }
}

struct Cluster {
    /// Children first.
    evals: Vec<EvalId>,
    types: Vec<TypeId>,
}

#[derive(Default)]
pub struct Clusters {
    all: IdVec<ClusterId, Cluster>,
    of_eval: HashMap<EvalId, ClusterId>,
    of_type: HashMap<TypeId, ClusterId>,
    /// The types of groups that no code reads.
    discarded: BitSet<TypeId>,
}

impl Clusters {
    /// Has the clusters with a member that is used.
    pub fn new(values: &Values, types: &Types, used: &BitSet<EvalId>) -> Self {
        // The inferred types that each step reads or makes. One step puts its types in one cluster.
        let mut touched: IdVec<EvalId, Vec<TypeId>> = IdVec::default();
        let mut read = BitSet::default();
        for eval in values.evals.iter() {
            let inputs: Vec<_> =
                inputs(values, eval).into_iter().flat_map(|ty| types.inferred_in(ty)).collect();
            for &ty in &inputs {
                read.insert(ty);
            }
            touched.push(inputs);
        }
        let mut neighbours = Graph::filled(Vec::new(), values.types.len());
        for (id, eval) in values.evals.entries() {
            if let Eval::Action { result, .. } | Eval::Ascribe { to: result, .. } = *eval {
                // An ascription has a result whether or not that is read.
                let is_ascription = matches!(eval, Eval::Ascribe { .. });
                for ty in types.inferred_in(result) {
                    if is_ascription || read.contains(ty) {
                        touched[id].push(ty);
                    }
                }
            }
            for pair in touched[id].windows(2) {
                neighbours[pair[0]].push(pair[1]);
                neighbours[pair[1]].push(pair[0]);
            }
        }
        let components = Components::new(&neighbours);
        let mut members = vec![Vec::new(); components.members.len()];
        for (id, touched) in touched.entries() {
            if let Some(&ty) = touched.first() {
                members[components.of[ty]].push(id);
            }
        }
        let is_discarded = |&ty: &TypeId| {
            matches!(values.types[ty], Type::Inferred(..)) && members[components.of[ty]].is_empty()
        };
        let mut clusters = Self {
            discarded: values.types.ids().filter(is_discarded).collect(),
            ..Self::default()
        };
        for (evals, types) in members.into_iter().zip(components.members) {
            if evals.iter().any(|&id| used.contains(id)) {
                let id = clusters.all.next_id();
                clusters.of_eval.extend(evals.iter().map(|&eval| (eval, id)));
                clusters.of_type.extend(types.iter().map(|&ty| (ty, id)));
                clusters.all.push(Cluster { evals, types });
            }
        }
        clusters
    }

    pub fn ids(&self) -> impl Iterator<Item = ClusterId> {
        self.all.ids()
    }

    pub fn of_eval(&self, id: EvalId) -> Option<ClusterId> {
        self.of_eval.get(&id).copied()
    }

    pub fn of_type(&self, ty: TypeId) -> Option<ClusterId> {
        self.of_type.get(&ty).copied()
    }

    pub fn is_discarded(&self, ty: TypeId) -> bool {
        self.discarded.contains(ty)
    }

    /// The type parameters of a cluster.
    pub fn parameters(&self, id: ClusterId) -> Vec<Ident> {
        self.all[id].types.iter().copied().map(types::parameter).collect()
    }
}

/// The types of what a step reads.
fn inputs(values: &Values, eval: &Eval) -> Vec<TypeId> {
    if let Eval::Ascribe { from, .. } = *eval {
        return vec![from];
    }
    let bindings = signature::reads(eval).into_iter().flat_map(|reads| &reads.bindings);
    bindings.map(|&slot| values.slots[slot].ty).collect()
}

impl Actions<'_> {
    /// An expression for a reference to the cluster.
    pub fn cluster_value(&self, id: ClusterId) -> TokenStream {
        let function = format_ident!("__cluster{}", id.index());
        let context = self.context_parameters();
        if context.is_empty() { quote!(#function()) } else { quote!(#function::<#(#context),*>()) }
    }

    /// The cluster's type, where its type parameters and `'__lent` are in scope.
    pub fn cluster_type(&self, id: ClusterId) -> TokenStream {
        let parameters = self.clusters.parameters(id);
        self.cluster_type_with(id, &quote!(#(#parameters),*))
    }

    fn cluster_type_with(&self, id: ClusterId, arguments: &TokenStream) -> TokenStream {
        let name = format_ident!("__Cluster{}", id.index());
        let lifetimes = &self.types.lifetimes;
        let context = self.context_parameters();
        quote!(#name<#lifetimes '__lent, #(#context,)* #arguments>)
    }

    fn context_parameters(&self) -> &[Ident] {
        self.types.context.as_ref().map_or(&[], |context| &context.parameters)
    }

    pub(super) fn cluster(&self, id: ClusterId) -> TokenStream {
        let cluster = &self.clusters.all[id];
        let mut fields = TokenStream::new();
        let mut closures = TokenStream::new();
        for &eval in &cluster.evals {
            let Function { params, result, body } = self.write(eval);
            let name = self.name(eval);
            let patterns = params.iter().map(|param| &param.pattern);
            let types = params.iter().map(|Param { ty, .. }| ty);
            fields.extend(quote!(#name: fn(#(#types),*) -> #result,));
            closures.extend(quote!(#name: |#(#patterns),*| { #body },));
        }
        let Types { lifetimes, marker, .. } = self.types;
        let context = self.context_parameters();
        let generics = self.types.context.as_ref().map(|context| &context.generics);
        let opaque = cluster
            .types
            .iter()
            .map(|_| quote!(impl __ll1::Sized + use<#lifetimes '__lent, #(#context),*>));
        let result = self.cluster_type_with(id, &quote!(#(#opaque),*));
        let parameters = self.clusters.parameters(id);
        let lints = self.lints(cluster.evals.iter().find_map(|&eval| self.rule_of(eval)));
        let name = format_ident!("__Cluster{}", id.index());
        let function = format_ident!("__cluster{}", id.index());
        quote! {
            struct #name<#lifetimes '__lent, #generics #(#parameters),*> {
                #fields
                __marker: __ll1::PhantomData<fn() -> (#marker, &'__lent (), #(*const #context,)*)>,
            }
            #lints
            #[inline]
            fn #function<'__r, #lifetimes '__lent, #generics>() -> &'__r #result {
                &#name { #closures __marker: __ll1::PhantomData }
            }
        }
    }
}
