ll1::grammar! {
    extern char;
    token "+" = '+';
    S -> "+" | "-";
}

fn main() {}
