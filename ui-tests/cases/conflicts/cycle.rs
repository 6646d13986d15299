ll1::grammar! {
    Z -> "d" | X Y Z;
    X -> Y | "a";
    Y -> "c"?;
}

fn main() {}
