ll1::grammar! {
    #[greedy]
    token ID = "[a-z]+";
    S -> ID;
}

fn main() {}
