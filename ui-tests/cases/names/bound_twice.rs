ll1::grammar! {
    S -> x:"a" x:"b";
}

fn main() {}
