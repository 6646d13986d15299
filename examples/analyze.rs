//! Examines a grammar that is not LL(1).
//!
//! ```text
//! cargo run --example analyze            the report
//! cargo run --example analyze -- slr     the item sets and tables; also `lalr` and `lr`
//! cargo run --example analyze --features diagrams -- html > grammar.html
//! ```

use std::process::ExitCode;

use ll1::Analysis;
use ll1::analysis::Method;

static ANALYSIS: Analysis = ll1::analyze! {
    token ID = r"[a-z][a-z0-9]*";

    E -> E "+" T | T;
    T -> T "*" F | F;
    F -> "(" E ")" | ID | ID "(" E* % "," ")";
};

fn main() -> ExitCode {
    let tables = |method| ANALYSIS.lr(method).map_or_else(|why| why.to_string(), |a| a.to_string());
    let argument = std::env::args_os().nth(1).unwrap_or_default();
    let text = match &*argument.to_string_lossy() {
        "" => ANALYSIS.to_string(),
        "slr" => tables(Method::Slr1),
        "lalr" => tables(Method::Lalr1),
        "lr" => tables(Method::Lr1),
        #[cfg(feature = "diagrams")]
        "html" => ANALYSIS.to_html(),
        _ => {
            eprintln!("usage: analyze [slr | lalr | lr | html]; html needs `--features diagrams`");
            return ExitCode::from(2);
        }
    };
    println!("{text}");
    ExitCode::SUCCESS
}

#[test]
fn the_grammar_is_lr_but_not_ll() {
    assert!(ANALYSIS.is_slr1());
    assert_eq!(ANALYSIS.conflicts().len(), 3);
}
