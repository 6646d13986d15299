ll1::grammar! {
    use std::str::FromStr;
    pub Term: i32 = { "1" => 1, "2" => 2 };
    A: i32 -> "(" <t:Term> ")" => t;
    B: i32 -> "(" <Term> ")";
    C: Option<i32> -> Term => Some(<>);
    D: i32 -> "1" => 1, "2" => 2;
    E: i32 -> "1" => 1, | "2" => 2;
}

fn main() {}
