ll1::grammar! {
    Flag: u8 -> value:("on" => 1u8 | "off" => false) ";" => value + 1;
}

fn main() {}
