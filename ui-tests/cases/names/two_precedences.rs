ll1::grammar! {
    #[precedence(left "+")]
    E -> E "+" E;
    #[precedence(left "*")]
    E -> E "*" E | "1";
}

fn main() {}
