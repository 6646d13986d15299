ll1::grammar! {
    S: usize -> all:Item* => all.len();
    Item: u8 -> "x" => 1 | () => 0;
}

fn main() {}
