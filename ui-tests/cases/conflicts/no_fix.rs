ll1::grammar! {
    "Palindrome -> a Palindrome a | b"
    "Palindrome -> ε"
}

fn main() {}
