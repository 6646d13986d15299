ll1::grammar! {
    #[derive(Debug)]
    pub(crate) Bit: u8 -> "0" => 0 | "1" => 1;
}

fn main() {
    assert_eq!(parse("1").unwrap(), 1);
}
