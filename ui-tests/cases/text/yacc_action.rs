ll1::grammar! {
    "sum : NUM '+' sum { $$ = $1 + $3; } | ;"
}

fn main() {}
