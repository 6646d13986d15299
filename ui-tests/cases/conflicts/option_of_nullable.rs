ll1::grammar! {
    Call -> "(" Args? ")";
    Args -> "x"* % ",";
}

fn main() {}
