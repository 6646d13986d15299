ll1::grammar! {
    "S→ABc; A→a; B→b; AB→x"
}

fn main() {}
