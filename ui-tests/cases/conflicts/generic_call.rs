ll1::grammar! {
    #![rewrite]
    token ID = "[a-z]+";
    #[precedence(left "<" ">")]
    Expr -> Expr ("<" | ">") Expr | ID | "(" Expr ")" | ID "<" Type ">" "(" Expr ")";
    Type -> ID ("<" Type ">")?;
}

fn main() {}
