ll1::grammar! {
    Stmt -> Label "go" "on";
    Label -> "go" ":"
           | ();
}

fn main() {}
