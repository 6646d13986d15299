//! Spells the types of values in Rust.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::context::Context;
use crate::base::{BitSet, Id};
use crate::grammar::{Grammar, Type, TypeId, Values};
use crate::syntax::{Code, Elided, Sources, fill_lifetimes};
use crate::table::may_borrow;

pub struct Types<'a> {
    values: &'a Values,
    sources: &'a Sources,
    /// `'input` and those that the context names, each with a comma after it.
    pub lifetimes: TokenStream,
    pub context: Option<Context>,
    /// The name through which actions report errors.
    pub reports: Option<String>,
    /// The types of parameters that may borrow from a caller.
    lent: BitSet<TypeId>,
    /// The types of other parameters that may leave a lifetime out, as `Cow<str>` does.
    open: BitSet<TypeId>,
    /// A type that uses all of `lifetimes`.
    pub marker: TokenStream,
}

impl<'a> Types<'a> {
    pub fn new(grammar: &Grammar, values: &'a Values, sources: &'a Sources) -> Self {
        let results: BitSet<_> = values.signatures.iter().map(|rule| rule.result).collect();
        let mut lent = BitSet::default();
        let mut open = BitSet::default();
        for (rule, signature) in grammar.rules.iter().zip(values.signatures.iter()) {
            for (param, &slot) in rule.params.iter().zip(&signature.params) {
                let ty = values.slots[slot].ty;
                if results.contains(ty) {
                    continue;
                } else if may_borrow(&param.ty) {
                    lent.insert(ty);
                } else if param.ty.text.contains(char::is_uppercase) {
                    open.insert(ty);
                }
            }
        }
        let names = lifetime_names(grammar, sources);
        let context = grammar.options.context.as_ref().map(|param| Context::new(param, sources));
        let lifetimes = quote!(#(#names,)*);
        let marker = quote!((#(&#names (),)*));
        let reports = grammar.options.reports.as_ref().map(|name| name.text.clone());
        Self { values, sources, lifetimes, context, reports, lent, open, marker }
    }

    /// A type that only rustc knows is a type parameter.
    pub fn spell(&self, ty: TypeId) -> TokenStream {
        match &self.values.types[ty] {
            Type::Written(_) if self.open.contains(ty) => self.elided_as(ty, &quote!('input)),
            Type::Written(code) => self.sources.code[*code].clone(),
            Type::Text => quote!(&'input __ll1::str),
            Type::Unit => quote!(()),
            Type::Offset => quote!(__ll1::usize),
            Type::Span => quote!(__ll1::Range<__ll1::usize>),
            Type::Inferred(..) => {
                let name = parameter(ty);
                quote!(#name)
            }
            &Type::List(item) => {
                let item = self.spell(item);
                quote!(__ll1::Vec<#item>)
            }
            &Type::Option(item) => {
                let item = self.spell(item);
                quote!(__ll1::Option<#item>)
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.spell(part));
                quote!((#(#parts,)*))
            }
        }
    }

    /// With `'__lent` for a parameter's shared references, so that another value may borrow as long.
    pub fn spell_shared(&self, ty: TypeId) -> TokenStream {
        let spelled = self.spell(ty);
        if !self.is_lent(ty) || spelled.to_string().contains("mut ") {
            return spelled;
        }
        fill_lifetimes(spelled, "__lent", Elided::References)
    }

    /// With `'__lent` for every lifetime that a parameter leaves out.
    pub fn spell_lent(&self, ty: TypeId) -> TokenStream {
        if self.is_lent(ty) { self.elided_as(ty, &quote!('__lent)) } else { self.spell(ty) }
    }

    /// Only rustc knows whether a path hides a lifetime. It fills those in as for a function's result.
    fn elided_as(&self, ty: TypeId, lifetime: &TokenStream) -> TokenStream {
        let Type::Written(code) = self.values.types[ty] else { return self.spell(ty) };
        let code = &self.sources.code[code];
        quote!(<fn(&()) -> #code as __ll1::Elided<#lifetime>>::Output)
    }

    pub fn is_lent(&self, ty: TypeId) -> bool {
        self.lent.contains(ty)
    }

    pub fn is_unit(&self, ty: TypeId) -> bool {
        self.values.types[ty] == Type::Unit
    }

    /// Whether an error in the input can cost a value of this type. Places are always known.
    pub fn can_be_lost(&self, ty: TypeId) -> bool {
        !matches!(self.values.types[ty], Type::Unit | Type::Offset | Type::Span)
    }

    pub fn is_unique_reference(&self, ty: TypeId) -> bool {
        self.is_lent(ty) && self.spell(ty).to_string().replace(' ', "").starts_with("&mut")
    }

    /// The types of groups in this type, which only rustc knows.
    pub fn inferred_in(&self, ty: TypeId) -> Vec<TypeId> {
        match &self.values.types[ty] {
            Type::Inferred(..) => vec![ty],
            Type::List(item) | Type::Option(item) => self.inferred_in(*item),
            Type::Tuple(parts) => parts.iter().flat_map(|&part| self.inferred_in(part)).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether a struct can have a field of this type.
    pub fn is_nameable(&self, ty: TypeId) -> bool {
        !self.is_lent(ty) && self.inferred_in(ty).is_empty()
    }
}

/// The type parameter that stands for the type of a group.
pub fn parameter(ty: TypeId) -> Ident {
    format_ident!("__T{}", ty.index())
}

/// `<'input>`, with any lifetime that the context's type names, such as an arena's.
pub fn lifetimes(grammar: &Grammar, sources: &Sources) -> TokenStream {
    let names = lifetime_names(grammar, sources);
    quote!(<#(#names),*>)
}

fn lifetime_names(grammar: &Grammar, sources: &Sources) -> Vec<TokenStream> {
    let mut names = vec![Ident::new("input", Span::call_site())];
    let context = grammar.options.context.iter().map(|context| &context.ty);
    let types = context.chain(&grammar.options.lexer);
    let binds_none = |ty: &&Code| ty.mention("for").is_none();
    let mut open: Vec<_> = types.filter(binds_none).map(|ty| sources.code[ty.id].clone()).collect();
    while let Some(stream) = open.pop() {
        let mut is_lifetime = false;
        for token in stream {
            match &token {
                TokenTree::Group(group) => open.push(group.stream()),
                TokenTree::Ident(name)
                    if is_lifetime && name != "static" && name != "_" && !names.contains(name) =>
                {
                    names.push(name.clone());
                }
                _ => {}
            }
            is_lifetime = matches!(token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        }
    }
    let mark = Punct::new('\'', Spacing::Joint);
    names.iter().map(|name| quote!(#mark #name)).collect()
}
