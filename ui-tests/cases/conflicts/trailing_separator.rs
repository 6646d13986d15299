ll1::grammar! {
    token ID = "[a-z]+";

    List -> ID ("," ID)* ","?;
}

fn main() {}
