ll1::grammar! {
    #[precedence(left "+"; right "+")]
    E -> E "+" E | "1";
}

fn main() {}
