//! The enums that carry variables across a jump: frames, states, and a function's doors.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::flow::{Flow, Var};
use super::writer::name_of;
use crate::base::Id;
use crate::grammar::TypeId;

/// It is generic over each type that it holds, since some have no name or borrow.
pub struct Enum {
    name: Ident,
    types: Vec<TypeId>,
    /// The fields of each, as indices of `types`.
    variants: BTreeMap<usize, Vec<usize>>,
}

impl Enum {
    pub fn new(name: Ident) -> Self {
        Self { name, types: Vec::new(), variants: BTreeMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.variants.is_empty()
    }

    /// Adds a variant, and gives it with the variables as fields: an expression or a pattern.
    pub fn variant(&mut self, key: impl Id, vars: &[Var], flow: &Flow) -> TokenStream {
        let fields = vars.iter().map(|&var| {
            let ty = flow.vars[var];
            self.types.iter().position(|&known| known == ty).unwrap_or_else(|| {
                self.types.push(ty);
                self.types.len() - 1
            })
        });
        let fields = fields.collect();
        self.variants.insert(key.index(), fields);
        let (path, vars) = (self.path(key), vars.iter().map(|&var| name_of(var)));
        quote!(#path(#(#vars),*))
    }

    pub fn path(&self, key: impl Id) -> TokenStream {
        let (name, variant) = (&self.name, format_ident!("V{}", key.index()));
        quote!(#name::#variant)
    }

    pub fn declaration(&self) -> TokenStream {
        let parameter = |index: usize| format_ident!("__T{}", index);
        let variants = self.variants.iter().map(|(key, fields)| {
            let (name, fields) = (format_ident!("V{}", key), fields.iter().copied().map(parameter));
            quote!(#name(#(#fields),*))
        });
        let (name, parameters) = (&self.name, (0..self.types.len()).map(parameter));
        quote!(enum #name<#(#parameters),*> { #(#variants),* })
    }

    pub fn ty(&self, spell: impl Fn(TypeId) -> TokenStream) -> TokenStream {
        let (name, arguments) = (&self.name, self.types.iter().copied().map(spell));
        quote!(#name<#(#arguments),*>)
    }
}
