//! Runs the same tests on both back ends.

/// Puts a grammar and its tests into a module for each back end.
macro_rules! on_both {
    ($name:ident { $($grammar:tt)* } $($tests:item)*) => {
        mod $name {
            mod table {
                #[allow(unused_imports)]
                use super::super::*;
                ll1::grammar! { $($grammar)* }
                $($tests)*
            }
            mod descent {
                #[allow(unused_imports)]
                use super::super::*;
                ll1::grammar! { #![backend(recursive_descent)] $($grammar)* }
                $($tests)*
            }
        }
    };
}
pub(crate) use on_both;
