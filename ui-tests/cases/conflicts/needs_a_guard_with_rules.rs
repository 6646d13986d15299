ll1::grammar! {
    S -> Round | Square;
    Round -> "(" Round ")" | "x";
    Square -> "(" Square "]" | "y";
}

fn main() {}
