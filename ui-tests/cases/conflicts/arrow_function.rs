ll1::grammar! {
    #![rewrite]
    token ID = "[a-z]+";
    #[precedence(right "=" "=>"; left "+")]
    Expr -> Expr ("+" | "=") Expr | ID | "(" Expr ")" | "[" Expr* % "," "]"
        | "(" Param* % "," ")" "=>" Expr;
    Param -> Pattern ("=" Expr)?;
    Pattern -> ID | "[" Pattern* % "," "]";
}

fn main() {}
