ll1::grammar! {
    token ID = "[a-z]+";

    Stmt -> ID "=" ID ";"
          | Call ";";
    Call -> Name "(" ")";
    Name -> ID;
}

fn main() {}
