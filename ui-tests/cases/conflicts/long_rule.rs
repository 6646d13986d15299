ll1::grammar! {
    Stmt -> "let" "x" ";" | "let" "x" "=" "1" ";"
          | "while" "c" "do" Stmt
          | "repeat" Stmt "until" "c" ";"
          | "begin" Stmt* "end";
}

fn main() {}
