mod m0 {
    ll1::grammar! {
        S: u8 -> a:Bit b:Bit => a | b;
        Bit: u8 -> "1" => 1;
    }
}

mod m1 {
    ll1::grammar! {
        S: u8 -> "1" => 2 | 1;
        F: fn(u8) -> u8 -> "a" => move |x| x;
    }
}

fn main() {}
