ll1::grammar! {
    S -> Parens<"a">;
    pub Parens<X> -> "(" X ")";
}

fn main() {}
