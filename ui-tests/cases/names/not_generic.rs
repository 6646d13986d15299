ll1::grammar! {
    S -> A<"x">;
    A -> "a";
}

fn main() {}
