ll1::grammar! {
    S -> "a" % ",";
}

fn main() {}
