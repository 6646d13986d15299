//! Evaluates arithmetic: `cargo run --example calc -- "8 - 3 - 2"`.

fn main() {}
