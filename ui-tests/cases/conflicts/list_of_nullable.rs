ll1::grammar! {
    File: usize -> rows:Row* %% ";" => rows.len();
    Row -> "x"*;
}

fn main() {}
