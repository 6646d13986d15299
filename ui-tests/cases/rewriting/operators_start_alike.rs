ll1::grammar! {
    #[precedence(left Loose; left Tight)]
    E -> E Loose E | E Tight E | "1";
    Loose -> "<" "=";
    Tight -> "<" "<";
}

fn main() {}
