ll1::grammar! {
    token NAME = "[a-z]+";
    token TYPE from NAME if text.len();

    Start -> NAME | TYPE;
}

fn main() {}
