ll1::grammar! {
    S -> "a" #[rewrite] "b";
}

fn main() {}
