//! Checks a language whose blocks are indented:
//! `cargo run --example indent -- --print examples/indent/sample.txt`.

#[path = "../common/mod.rs"]
mod common;
#[cfg(test)]
mod tests;

use common::{Output, Verdict};

ll1::grammar! {
    indent
        #[label("the end of the line")] NEWLINE
        #[label("an indented block")] INDENT
        #[label("the end of the block")] DEDENT
        outside "(" ")";
    skip r"[ \t]+";
    skip r"#[^\r\n]*";
    #[label("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[label("a number")]
    token NUM = "[0-9]+";

    File -> Statement*;
    Block -> ":" NEWLINE INDENT Statement+ DEDENT;

    #[label("a statement")]
    Statement
        -> "if" Expr Block ("else" Block)?
         | "while" Expr Block
         | "print" Expr NEWLINE
         | NAME "=" Expr NEWLINE;

    #[label("an expression")]
    #[precedence(nonassoc "<"; left "+" "-")]
    Expr -> Expr ("<" | "+" | "-") Expr | "(" Expr ")" | NAME | NUM;
}

fn check(bytes: &[u8], output: Output) -> Verdict {
    let text = common::utf8(bytes)?;
    match parse(text) {
        Ok(tree) => Ok((output == Output::Print).then(|| tree.to_string())),
        Err(first) => Err(common::all_errors(first, recover(text).errors)),
    }
}

fn main() -> std::process::ExitCode {
    common::check_files("indent", check)
}
