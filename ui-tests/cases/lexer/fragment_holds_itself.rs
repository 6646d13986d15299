ll1::grammar! {
    fragment NESTED = r"\((?&INSIDE)*\)";
    fragment INSIDE = "[a-z]|(?&NESTED)";
    token GROUP = "(?&NESTED)";
    S -> GROUP;
}

fn main() {}
