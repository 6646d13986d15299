ll1::grammar! {
    Block -> Call*;
    Call: usize
        -> n:Call "(" ")" => n + 1
         | "(" Call ")"
         | "f" => 0;
}

fn main() {}
