ll1::grammar! {
    rule number() -> u32 = "1" { 1 };
    a <- "x";
    b -> "x" / "y";
    c -> a ** ",";
}

fn main() {}
