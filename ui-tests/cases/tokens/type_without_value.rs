ll1::grammar! {
    extern Option<i64>;
    token NUM: i64 = Some(_);
    S -> NUM;
}

fn main() {}
