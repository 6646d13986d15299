//! How the items of a `rules!` reach the grammars that `use` them.
//!
//! A procedural macro cannot look into another module, but it can call a `macro_rules!` that lives
//! there. So `rules!` defines one that adds its tokens to a list and calls the next macro in line:
//!
//! ```text
//! grammar! { use a; use b; S -> A B; }
//! a! { "a" [b] "b" [ll1::grammar] @with_rules { use a; use b; S -> A B; } }
//! b! { "b" [ll1::grammar] @with_rules { … } "a" ID { A -> …; } }
//! ll1::grammar! { @with_rules { … } "a" ID { A -> …; } "b" ID { B -> …; } }
//! ```
//!
//! If those items have a `use` of their own, the grammar goes round again. Tokens keep their spans
//! all the way, so each error points into the file that holds the rule.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::cursor::Cursor;
use super::fragments;

/// A `use` whose items have not arrived yet.
#[derive(Debug)]
pub struct Request {
    /// The same for any two paths that must lead to one place.
    pub key: String,
    pub path: TokenStream,
}

/// The items of one `rules!`.
#[derive(Clone)]
pub struct Part {
    /// That of the request that it answers.
    pub key: String,
    /// The crate that defines it, a space, and a name that is unique there.
    pub id: String,
    pub items: TokenStream,
}

impl Part {
    pub fn crate_name(&self) -> &str {
        self.id.split(' ').next().unwrap_or_default()
    }
}

/// What a grammar's macro was called with.
pub struct Invocation {
    /// What the user wrote in the call.
    pub own: TokenStream,
    pub parts: Vec<Part>,
}

impl Invocation {
    pub fn read(input: TokenStream) -> Self {
        Self::with_parts(&input).unwrap_or(Self { own: input, parts: Vec::new() })
    }

    fn with_parts(input: &TokenStream) -> Option<Self> {
        let mut tokens = input.clone().into_iter();
        if !matches!(tokens.next()?, TokenTree::Punct(mark) if mark.as_char() == '@')
            || !matches!(tokens.next()?, TokenTree::Ident(word) if word == "with_rules")
        {
            return None;
        }
        let TokenTree::Group(own) = tokens.next()? else { return None };
        let mut parts = Vec::new();
        while let Some(key) = tokens.next() {
            let id = tokens.next()?;
            let TokenTree::Group(items) = tokens.next()? else { return None };
            parts.push(Part { key: string(key)?, id: string(id)?, items: items.stream() });
        }
        Some(Self { own: own.stream(), parts })
    }

    /// Calls the macro of each request, and at last `callback` with all that is known by then.
    pub fn fetch(&self, requests: &[Request], callback: &TokenStream) -> TokenStream {
        let first = &requests[0].path;
        let mut list = TokenStream::new();
        for (index, Request { key, .. }) in requests.iter().enumerate() {
            let next = requests.get(index + 1).map_or(callback, |request| &request.path);
            list.extend(quote!(#key [#next]));
        }
        let own = braced(&self.own);
        list.extend(quote!(@with_rules #own));
        for Part { key, id, items } in &self.parts {
            let items = braced(items);
            list.extend(quote!(#key #id #items));
        }
        quote!(#first! { #list })
    }
}

/// The tokens stay untouched, and so do the fragments among them.
fn braced(tokens: &TokenStream) -> Group {
    Group::new(Delimiter::Brace, tokens.clone())
}

fn string(token: TokenTree) -> Option<String> {
    let TokenTree::Literal(literal) = token else { return None };
    if let syn::Lit::Str(text) = syn::Lit::new(literal) { Some(text.value()) } else { None }
}

/// The expansion of `rules!`, or where and why there is none.
pub fn define_parts(input: TokenStream) -> Result<TokenStream, (Span, String)> {
    let mut cursor = Cursor::new(input, Span::call_site());
    let mut code = TokenStream::new();
    while !cursor.is_done() {
        code.extend(define_part(&mut cursor)?);
    }
    Ok(code)
}

fn define_part(cursor: &mut Cursor) -> Result<TokenStream, (Span, String)> {
    let start = cursor.position();
    while cursor.sees("#") && matches!(cursor.peek(1), Some(TokenTree::Group(_))) {
        cursor.skip(2);
    }
    let attributes = cursor.since(start).to_vec();
    let start = cursor.position();
    let is_exported = cursor.eat_word("pub") && cursor.eat_group(Delimiter::Parenthesis).is_none();
    let visibility = cursor.since(start).to_vec();
    let expected = |cursor: &Cursor, what: &str| {
        let help = "name some rules and tokens, as in `pub(crate) numbers { Sum -> …; }`";
        let found = cursor.describe_next();
        (cursor.span(), format!("expected {what}, found {found}\nhelp: {help}"))
    };
    let Some(TokenTree::Ident(name)) = cursor.peek(0).cloned() else {
        return Err(expected(cursor, "a name"));
    };
    cursor.skip(1);
    let items = match cursor.peek(0) {
        Some(TokenTree::Group(items)) if items.delimiter() == Delimiter::Brace => items.clone(),
        _ => return Err(expected(cursor, "`{`")),
    };
    cursor.skip(1);

    let hidden = unique_name(&name, &items);
    let variable = |name| std::env::var(name).unwrap_or_default();
    let id = format!("{}@{} {hidden}", variable("CARGO_CRATE_NAME"), variable("CARGO_PKG_VERSION"));
    let export = is_exported.then(|| quote!(#[doc(hidden)] #[macro_export]));
    let inline = is_exported.then(|| quote!(#[doc(inline)]));
    let items = if is_exported { anchor_to_crate(&items).unwrap_or(items) } else { items };
    Ok(quote! {
        #export
        macro_rules! #hidden {
            ($__key:tt [$($__next:tt)*] $($__rest:tt)*) => {
                $($__next)*! { $($__rest)* $__key #id #items }
            };
        }
        #(#attributes)*
        #inline
        #(#visibility)* use #hidden as #name;
    })
}

/// Exported macros share the crate's root, and one `macro_rules!` may define the same part twice.
fn unique_name(name: &Ident, items: &Group) -> Ident {
    static DEFINED: AtomicUsize = AtomicUsize::new(0);
    let mut hasher = DefaultHasher::new();
    items.to_string().hash(&mut hasher);
    DEFINED.fetch_add(1, Ordering::Relaxed).hash(&mut hasher);
    format_ident!("__ll1_{}_{:x}", name, hasher.finish(), span = Span::call_site())
}

/// The group with `$crate::` for each `crate::`, if it has any.
fn anchor_to_crate(group: &Group) -> Option<Group> {
    let tokens: Vec<_> = group.stream().into_iter().collect();
    let mut anchored = Vec::new();
    let mut has_changed = false;
    for (index, token) in tokens.iter().enumerate() {
        let starts_path =
            matches!(tokens.get(index + 1), Some(TokenTree::Punct(next)) if next.as_char() == ':');
        if let TokenTree::Group(inner) = token
            && let Some(inner) = anchor_to_crate(inner)
        {
            anchored.push(inner.into());
            has_changed = true;
        } else if starts_path && matches!(token, TokenTree::Ident(word) if word == "crate") {
            anchored.extend(quote_spanned!(token.span()=> $#token));
            has_changed = true;
        } else {
            anchored.push(token.clone());
        }
    }
    has_changed.then(|| fragments::refilled(group, fragments::make_explicit(&anchored)))
}
