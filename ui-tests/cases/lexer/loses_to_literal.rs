ll1::grammar! {
    token PLUS = r"\+";
    S -> PLUS | "+" "+";
}

fn main() {}
