ll1::grammar! {
    token NAME = "[a-z]+";
    token TYPE from NAME;

    Start -> NAME | TYPE;
}

fn main() {}
