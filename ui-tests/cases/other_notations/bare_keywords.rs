ll1::grammar! {
    Stmt -> while Stmt | "other";
}

fn main() {}
