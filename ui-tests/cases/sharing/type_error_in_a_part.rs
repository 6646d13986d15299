#![allow(unused)]

#[path = "parts/statements.rs"]
mod statements;

ll1::grammar! {
    use statements::mistyped;
    Bits: Vec<u8> -> Bit*;
}

fn main() {}
