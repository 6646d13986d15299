struct Name;
struct Number;

ll1::grammar! {
    Value: Number -> "1" => Number | "x" => Name;
}

fn main() {}
