ll1::grammar! {
    #![rewrite]
    S: Vec<u8> -> ("x" => 1)* "a" | ("x" => 2)* "b";
}

fn main() {}
