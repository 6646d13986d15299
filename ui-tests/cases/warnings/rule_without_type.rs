#![deny(deprecated)]

ll1::grammar! {
    S: String -> d:Digit => format!("{d:?}");
    Digit -> "1" => 1;
}

fn main() {}
