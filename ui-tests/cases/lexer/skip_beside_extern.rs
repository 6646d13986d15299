ll1::grammar! {
    extern char;
    skip ' ';
    token "a" = 'a';
    S -> "a";
}

fn main() {}
