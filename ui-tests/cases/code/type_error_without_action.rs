ll1::grammar! {
    token NUM = "[0-9]+";

    Number: i64 -> "(" NUM ")";
}

fn main() {}
