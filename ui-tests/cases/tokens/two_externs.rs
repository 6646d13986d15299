ll1::grammar! {
    extern char;
    extern u8;
    S -> ();
}

fn main() {}
