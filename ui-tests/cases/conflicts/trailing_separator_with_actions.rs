ll1::grammar! {
    List: usize -> "x" more:("," "x")* ","? => 1 + more.len();
}

fn main() {}
