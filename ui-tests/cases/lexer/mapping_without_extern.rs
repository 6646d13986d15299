ll1::grammar! {
    token NUM = Tok::Num;
    S -> NUM;
}

fn main() {}
