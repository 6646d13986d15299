ll1::grammar! {
    #![start(Main)]
    "S -> a"
}

fn main() {}
