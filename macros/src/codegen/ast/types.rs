//! The types of a view's parts, with an enum or a struct for each group that needs one.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::parts;
use crate::base::IdVec;
use crate::codegen::docs::code_span;
use crate::codegen::names::{self, Scope};
use crate::grammar::spell::{self, Style};
use crate::grammar::{Alternative, Element, ElementKind, Grammar, RuleId, Symbol};

pub struct Types<'a> {
    grammar: &'a Grammar,
    scope: Scope,
    pub views: IdVec<RuleId, Ident>,
    /// The enums and structs so far.
    pub items: TokenStream,
}

pub struct Type {
    pub tokens: TokenStream,
    content: Content,
}

/// The most demanding thing in a type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    /// It needs no lifetime.
    Nothing,
    Handles,
    /// It is not `Copy`.
    Lists,
}

pub struct Field {
    pub name: Ident,
    pub ty: Type,
    pub doc: String,
}

impl<'a> Types<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let wishes = grammar.rules.iter().map(|rule| {
            let wish = names::of_rule(&rule.name.text);
            let is_as_written = wish == rule.name.text;
            (wish, is_as_written)
        });
        let mut scope = Scope::default();
        let views = scope.claim_all(&wishes.collect::<Vec<_>>()).into_iter().collect();
        Self { grammar, scope, views, items: TokenStream::new() }
    }

    /// The names of the types that it declares start with `prefix`.
    pub fn fields(&mut self, rule: RuleId, prefix: &str, alternative: &Alternative) -> Vec<Field> {
        let parts = parts::shown(self.grammar, alternative);
        let names = parts::field_names(self.grammar, &parts);
        let field = |(part, name): (&Element, Ident)| {
            let mut wish = format!("{prefix}{}", names::camel_case(&names::text(&name)));
            // The item of the default `choices` is one `Choice`.
            if parts::binding(part).is_none() && matches!(part.kind, ElementKind::Repeat(_)) {
                wish.truncate(wish.strip_suffix('s').unwrap_or(&wish).len());
            }
            let doc = code_span(&spell::element(self.grammar, part, Style::Symbols));
            Field { name, ty: self.of(rule, &wish, part), doc }
        };
        parts.into_iter().zip(names).map(field).collect()
    }

    /// `wish` is the name for a type that it has to declare.
    fn of(&mut self, rule: RuleId, wish: &str, element: &Element) -> Type {
        let (tokens, content) = match &element.kind {
            ElementKind::Symbol(Symbol::Terminal(_), _) => {
                (quote!(__ll1::Token<'tree>), Content::Handles)
            }
            ElementKind::Symbol(Symbol::Rule(rule), _) => {
                let view = &self.views[*rule];
                (quote!(#view<'tree>), Content::Handles)
            }
            ElementKind::Optional(item) => {
                let Type { tokens, content } = self.of(rule, wish, item);
                (quote!(::core::option::Option<#tokens>), content)
            }
            ElementKind::Repeat(repeat) => {
                let item = self.of(rule, wish, &repeat.item).tokens;
                (quote!(__ll1::Items<'tree, #item>), Content::Lists)
            }
            ElementKind::Group(list) => {
                let doc = code_span(&spell::element(self.grammar, element, Style::Symbols));
                return match &list[..] {
                    [only] => self.structure(rule, wish, &doc, only),
                    _ => self.enumeration(rule, wish, &doc, list),
                };
            }
        };
        Type { tokens, content }
    }

    /// A group with one part is that part.
    fn structure(&mut self, rule: RuleId, wish: &str, doc: &str, only: &Alternative) -> Type {
        if let [part] = parts::shown(self.grammar, only)[..] {
            return self.of(rule, wish, part);
        }
        let name = self.scope.claim(wish);
        let fields = self.fields(rule, wish, only);
        let (body, reads) = named_fields(&fields, &quote!(pub));
        let content = fields.iter().map(|field| field.ty.content).max();
        self.declare(doc, &quote!(struct), &name, content, &body, &quote!(Self #reads))
    }

    pub fn enumeration(
        &mut self,
        rule: RuleId,
        wish: &str,
        doc: &str,
        list: &[Alternative],
    ) -> Type {
        let name = self.scope.claim(wish);
        let mut variants = TokenStream::new();
        let mut arms = TokenStream::new();
        let mut content = None;
        let variant_names = parts::variant_names(self.grammar, rule, list);
        for (index, (alternative, variant)) in list.iter().zip(variant_names).enumerate() {
            let prefix = wish.strip_suffix("Kind").unwrap_or(wish).to_owned();
            let fields = self.fields(rule, &(prefix + &names::text(&variant)), alternative);
            content = content.max(fields.iter().map(|field| field.ty.content).max());
            let (body, reads) = match parts::shown(self.grammar, alternative)[..] {
                [] => Default::default(),
                [only] if parts::binding(only).is_none() => {
                    let ty = &fields[0].ty.tokens;
                    (quote!((#ty)), quote!((__r.get())))
                }
                _ => named_fields(&fields, &TokenStream::new()),
            };
            let doc = code_span(&spell::alternative(self.grammar, alternative, Style::Symbols));
            variants.extend(quote!(#[doc = #doc] #variant #body,));
            let is_last = index + 1 == list.len();
            let index = Literal::usize_unsuffixed(index);
            let pattern = if is_last { quote!(_) } else { quote!(#index) };
            arms.extend(quote!(#pattern => Self::#variant #reads,));
        }
        let read = quote!(match __r.choice() { #arms });
        self.declare(doc, &quote!(enum), &name, content, &quote!({ #variants }), &read)
    }

    fn declare(
        &mut self,
        doc: &str,
        keyword: &TokenStream,
        name: &Ident,
        content: Option<Content>,
        body: &TokenStream,
        read: &TokenStream,
    ) -> Type {
        let content = content.unwrap_or(Content::Nothing);
        let tokens = if content == Content::Nothing { quote!(#name) } else { quote!(#name<'tree>) };
        let copy = (content != Content::Lists).then(|| quote!(::core::marker::Copy));
        self.items.extend(quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::fmt::Debug, #copy)]
            pub #keyword #tokens #body
            impl<'tree> __ll1::Piece<'tree> for #tokens {
                #[inline]
                fn read(__r: &mut __ll1::Reader<'tree>) -> Self { #read }
            }
        });
        Type { tokens, content }
    }
}

/// The braces that declare the fields, and those that read them.
fn named_fields(fields: &[Field], visibility: &TokenStream) -> (TokenStream, TokenStream) {
    let mut body = TokenStream::new();
    let mut reads = TokenStream::new();
    for Field { name, ty: Type { tokens, .. }, doc } in fields {
        body.extend(quote!(#[doc = #doc] #visibility #name: #tokens,));
        reads.extend(quote!(#name: __r.get(),));
    }
    (quote!({ #body }), quote!({ #reads }))
}
