#![deny(deprecated)]

ll1::grammar! {
    skip r"\s+";
    skip r"(?s)/\*.*\*/";
    token STRING = r#"".*""#;
    S -> STRING*;
}

fn main() {}
