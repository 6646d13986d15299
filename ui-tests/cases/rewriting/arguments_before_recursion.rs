ll1::grammar! {
    S -> E(0);
    #[rewrite]
    E(depth: u8) -> E(depth + 1) "+" | "1";
}

fn main() {}
