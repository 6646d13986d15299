ll1::grammar! {
    #![rewrite]
    S -> S?{200} S?{200} S?{200} "a";
}

fn main() {}
