ll1::grammar! {
    S: fn(u8) -> u8 -> "a" => |x| x;
}

fn main() {}
