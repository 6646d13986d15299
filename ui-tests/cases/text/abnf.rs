ll1::grammar! {
    #![ebnf]
    r#"answer = "yes" / "no""#
}

fn main() {}
