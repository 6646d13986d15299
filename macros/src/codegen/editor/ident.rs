//! Gives a name back the token that it was read from.

use proc_macro2::{Ident, Span};
use quote::quote;
use unicode_ident::{is_xid_continue, is_xid_start};

/// `None` if no item or variable can have the name.
pub fn as_written(name: &str, span: Span) -> Option<Ident> {
    let name = name.replace('\'', "ʼ");
    let is_ident =
        name.starts_with(|c| c == '_' || is_xid_start(c)) && name.chars().all(is_xid_continue);
    if !is_ident || ["_", "self", "Self", "super", "crate"].contains(&&*name) {
        return None;
    }
    let plain = Ident::new(&name, span);
    let is_keyword = name == "gen" || syn::parse2::<Ident>(quote!(#plain)).is_err();
    Some(if is_keyword { Ident::new_raw(&name, span) } else { plain })
}
