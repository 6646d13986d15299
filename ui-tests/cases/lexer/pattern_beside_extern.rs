ll1::grammar! {
    extern char;
    token NUM = "[0-9]+";
    S -> NUM;
}

fn main() {}
