ll1::grammar! {
    token "+" = r"\+";
    S -> "+";
}

fn main() {}
