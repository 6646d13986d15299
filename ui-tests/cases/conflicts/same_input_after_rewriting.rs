ll1::grammar! {
    #[rewrite]
    S: u8 -> "x" A => 1 | "x" B => 2;
    A -> "y";
    B -> "y";
}

fn main() {}
