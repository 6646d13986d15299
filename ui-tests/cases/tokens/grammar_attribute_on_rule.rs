ll1::grammar! {
    #[ebnf]
    S -> "a";
}

fn main() {}
