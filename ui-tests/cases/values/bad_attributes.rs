ll1::grammar! {
    #![max_chain(0)]
    #![reports]

    #[fallback]
    Start: u8 -> "a" => 1;
}

fn main() {}
