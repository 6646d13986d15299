ll1::grammar! {
    S -> M "z";
    M -> "p"?
       | "q"*;
}

fn main() {}
