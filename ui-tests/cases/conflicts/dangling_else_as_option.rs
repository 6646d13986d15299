ll1::grammar! {
    Stmt -> "if" "c" "then" Stmt ("else" Stmt)?
          | "other";
}

fn main() {}
