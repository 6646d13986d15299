ll1::rules! { Number -> "1"; }

ll1::rules! {
    options {
        #![rewrite]
        A -> "a";
    }
}

ll1::grammar! {
    use options;
    use options::*;
    use options as other;
    S -> A;
}

fn main() {}
