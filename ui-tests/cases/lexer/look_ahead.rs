ll1::grammar! {
    token NUM = r"[0-9]+(?!\.)";
    S -> NUM;
}

fn main() {}
