ll1::grammar! {
    S -> ("a"{100} ";"){100};
}

fn main() {}
