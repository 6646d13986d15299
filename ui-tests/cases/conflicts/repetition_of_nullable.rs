ll1::grammar! {
    Flags -> ("r"? "w"?)* ";";
}

fn main() {}
