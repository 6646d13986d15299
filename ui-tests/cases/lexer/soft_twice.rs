ll1::grammar! {
    token NAME = "[a-z]+";
    token TYPE = "[A-Z]+";
    soft "get" as NAME;
    soft "get" as TYPE;
    S -> "get" NAME TYPE;
}

fn main() {}
