ll1::grammar! {
    token NUM = [0-9]+;
    S -> NUM;
}

fn main() {}
