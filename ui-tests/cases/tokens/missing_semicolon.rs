ll1::grammar! {
    token NUM = "[0-9]+"
    S -> A B
    A: u8 -> "a" => 1
    /// Its own rule.
    pub B: Vec<u8> -> A*
    token ID = "[a-z]+";
    C: u8 -> "c" => 1
    skip " +";
}

fn main() {}
