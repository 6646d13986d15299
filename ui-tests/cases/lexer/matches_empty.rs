ll1::grammar! {
    token N = r"[0-9]*";
    S -> N;
}

fn main() {}
