ll1::grammar! {
    S -> Sign S "!" | "x";
    Sign -> "-" | ();
}

fn main() {}
