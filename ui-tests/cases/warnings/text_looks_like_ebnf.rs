#![deny(deprecated)]

ll1::grammar! {
    "list -> item { ',' item }
     item -> 'a' | 'b'"
}

fn main() {}
