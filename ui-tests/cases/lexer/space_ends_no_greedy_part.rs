#![deny(deprecated)]

ll1::grammar! {
    token PART = "[a-z]";
    Words -> Word+;
    #[skip(none)]
    #[greedy]
    Word -> PART+;
}

fn main() {}
