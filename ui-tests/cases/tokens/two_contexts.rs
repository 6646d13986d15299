ll1::grammar! {
    context depth: u32;
    context names: &mut Vec<String>;
    S -> "a";
}

fn main() {}
