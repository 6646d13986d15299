ll1::grammar! {
    Op -> "<" | ">" | "<";
}

fn main() {}
