#![allow(unused)]

#[path = "parts/statements.rs"]
mod statements;

ll1::grammar! {
    use statements::conditions;
    Stmt -> If | "other";
}

fn main() {}
