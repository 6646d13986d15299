ll1::grammar! {
    "if statement -> if c"
}

fn main() {}
