ll1::grammar! {
    <list> ::= <item> <list>;
    A := "a";
    B -> "a", "b";
    C -> "a" {"," "a"};
    D -> {A} "b";
    E -> "a" .;
    if-statement -> "if";
    F -> if-statement;
}

fn main() {}
