ll1::grammar! {
    S -> &("a" "a" "a" "a" "a" "a" "a" "a" "b") "a"+ "b";
}

fn main() {}
