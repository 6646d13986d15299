ll1::grammar! {
    token Name = "[a-z]+";
    S -> Name;
    Name -> "x";
}

fn main() {}
