ll1::grammar! {
    "%left '+'
    sum : sum '+' sum | NUM ;"
}

fn main() {}
