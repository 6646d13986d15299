ll1::grammar! {
    token NAME = "[a-z]+";
    S -> &(NAME "=" | NAME ":") NAME ("=" | ":") | NAME;
}

fn main() {}
