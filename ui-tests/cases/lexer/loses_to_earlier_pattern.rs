ll1::grammar! {
    token WORD = r"[a-z0-9]+";
    token NUM = r"[0-9]+";
    S -> WORD | NUM;
}

fn main() {}
