ll1::grammar! {
    Decl -> "fn" ("(" ")" | "(" "self" ")") ";";
}

fn main() {}
