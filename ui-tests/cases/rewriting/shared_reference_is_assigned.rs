ll1::grammar! {
    #![rewrite]
    S: usize -> L(&[1, 2]);
    L(rest: &[u8]): usize -> a:L(rest) "," => a + rest.len() | "x" => { rest = &rest[1..]; rest.len() };
}

fn main() {}
