ll1::grammar! {
    S -> A1 B1;
    A1 -> "a" A2;
    A2 -> "b" A3;
    A3 -> "c" A4;
    A4 -> "d" A5;
    A5 -> "e" A6;
    A6: u8 -> "x" "y" => 1 | () => 0;
    B1 -> B2 "!";
    B2 -> "x";
}

fn main() {}
