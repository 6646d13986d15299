ll1::grammar! {
    Stmt -> "if" "c" "then" Stmt Else
          | "other";
    Else -> "else" Stmt
          | ();
}

fn main() {}
