ll1::grammar! {
    S -> "a" 'tail;
}

fn main() {}
