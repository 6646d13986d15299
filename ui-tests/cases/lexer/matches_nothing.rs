ll1::grammar! {
    token N = r"[a&&b]";
    S -> N;
}

fn main() {}
