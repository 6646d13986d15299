ll1::grammar! {
    r#"S -> a "b c"#
}

fn main() {}
