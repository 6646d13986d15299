ll1::grammar! {
    token ONES = r"(1{1000}){1000}";
    S -> ONES;
}

fn main() {}
