#![deny(warnings)]

ll1::grammar! {
    token N = "[0-9]+";
    Sum: usize -> a:N "+" b:N => a.len() + a.len() | "a" Allowed | "e" Expected | "m" Misspelt => 0;
    #[allow(unused_variables)]
    Allowed: usize -> n:N => 1;
    #[expect(unused_variables)]
    Expected: usize -> n:N => 1 | "x" => 2;
    #[allow(unused_rules)]
    Misspelt -> N;
}

fn main() {}
