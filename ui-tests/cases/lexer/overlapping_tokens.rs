#![deny(deprecated)]

ll1::grammar! {
    token KEY = "[a-z]+";
    token HEX = "[0-9a-f]+";
    S -> KEY "=" HEX;
}

fn main() {}
