ll1::grammar! {
    #[inline]
    S -> "a";
}

fn main() {}
