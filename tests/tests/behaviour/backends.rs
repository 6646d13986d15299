//! Runs the same tests on both back ends.

/// Puts a grammar and its tests into a module for each back end.
///
/// The second copy stands in the body of a `macro_rules!`, where tokens lose their spacing and
/// names get a hygiene of their own.
macro_rules! on_both {
    ($name:ident { $($grammar:tt)* } $($tests:item)*) => {
        mod $name {
            pub mod table {
                #[allow(unused_imports)]
                use super::super::*;
                ll1::grammar! { $($grammar)* }
                $($tests)*
            }
            mod descent {
                #[allow(unused_imports)]
                use super::super::*;
                macro_rules! in_the_body_of_a_macro {
                    () => { ll1::grammar! { #![backend(recursive_descent)] $($grammar)* } };
                }
                in_the_body_of_a_macro!();
                $($tests)*
            }
        }
    };
}
pub(crate) use on_both;
