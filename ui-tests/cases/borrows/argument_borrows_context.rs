ll1::grammar! {
    context bytes: &mut Vec<u8>;
    S: usize -> A(bytes);
    A(same: &mut Vec<u8>): usize -> "a" => same.len();
}

fn main() {}
