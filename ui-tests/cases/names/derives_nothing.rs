ll1::grammar! {
    List -> "item" List;
}

fn main() {}
