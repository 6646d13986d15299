ll1::grammar! {
    #![rewrite]
    S: usize -> a:A(&"x".repeat(2)) "+" => a | a:A(&label(3)) "-" => a;
    A(v: &str): usize -> "a" => v.len();
}

fn label(number: u8) -> String {
    number.to_string()
}

fn main() {}
