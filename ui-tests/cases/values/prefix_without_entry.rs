ll1::grammar! {
    Start -> Inner;
    #[prefix]
    Inner -> "a";
}

fn main() {}
