ll1::grammar! {
    #[precedence(infix "+")]
    E -> E "+" E | "1";
}

fn main() {}
