ll1::grammar! {
    token NUM = "[0-9]+";
    token NUM = "0x[0-9a-f]+";
    S -> NUM;
}

fn main() {}
