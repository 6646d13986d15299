#![deny(deprecated)]

ll1::grammar! {
    #![start(C)]
    "A -> a B; B -> b C; C -> c"
}

fn main() {}
