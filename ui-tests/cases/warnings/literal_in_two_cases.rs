#![deny(deprecated)]

ll1::grammar! {
    Query -> "select"i "*" | "(" "select" "*" ")";
}

fn main() {}
