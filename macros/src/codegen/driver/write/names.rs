//! The names in a driver that do not come from rules.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::base::Id;
use crate::codegen::driver::flow::Var;
use crate::codegen::driver::output::Output;
use crate::grammar::TypeId;

pub fn machine_name(output: Output) -> Ident {
    format_ident!("__{}Driver", prefix(output))
}

pub fn prefix(output: Output) -> &'static str {
    match output {
        Output::Value => "",
        Output::Tree => "Tree",
        Output::Script => "Script",
        Output::Replay => "Replay",
    }
}

pub fn name_of(var: Var) -> Ident {
    format_ident!("__v{}", var.index())
}

pub fn value_of(var: Option<Var>) -> TokenStream {
    var.map(name_of).map_or_else(|| quote!(()), |name| quote!(#name))
}

pub fn stack_name(ty: TypeId) -> Ident {
    format_ident!("__s{}", ty.index())
}
