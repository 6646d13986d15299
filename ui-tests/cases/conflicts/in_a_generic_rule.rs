ll1::grammar! {
    S -> Pair<"a"> Pair<"b">;
    Pair<X> -> X | X "," X;
}

fn main() {}
