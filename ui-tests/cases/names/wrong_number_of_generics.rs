ll1::grammar! {
    S -> Parens;
    Parens<X> -> "(" X ")";
}

fn main() {}
