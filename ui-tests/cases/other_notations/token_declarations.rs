ll1::grammar! {
    A = r"[a-z]+";
    token B -> r"[a-z]+";
    token C: r"[a-z]+";
    token D;
    skip SPACE = r"\s+";
    S -> A B C D;
}

fn main() {}
