ll1::grammar! {
    token NUM: i64 = "[0-9]+";
    S -> NUM;
}

fn main() {}
