#![deny(deprecated)]

ll1::grammar! {
    S -> "a";
    Parens<X> -> "(" X ")";
}

fn main() {}
