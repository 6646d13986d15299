ll1::grammar! {
    #![rewrite]
    token ID = "[a-z]+";
    File -> Stmt*;
    Stmt -> "let" ID "=" Expr ";" | "if" Expr Block ("else" Block)? | "while" Expr Block | Block | Expr ";";
    Block -> "{" Stmt* "}";
    Type -> ID ("<" Type+ % "," ">")?;
    #[precedence(right "=" "=>"; nonassoc "<" ">"; left "+"; postfix "(" "[" ".")]
    Expr -> Expr ("=" | "<" | ">" | "+") Expr | Expr "(" Expr* %% "," ")" | Expr "[" Expr "]" | Expr "." ID
          | ID | "(" Expr ")" | "[" Expr* %% "," "]" | "(" ID* %% "," ")" "=>" Expr | ID "=>" Expr
          | ID "{" (ID ":" Expr)* %% "," "}" | ID "<" Type+ % "," ">" "(" Expr* %% "," ")";
}

fn main() {}
