ll1::grammar! {
    S -> Nest<"a">;
    Nest<X> -> X | "(" Nest<Nest<X>> ")";
}

fn main() {}
