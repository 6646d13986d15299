ll1::grammar! {
    #![ebnf]
    "Path = { name / } name ."
}

fn main() {}
