ll1::grammar! {
    %token NUM;
    %left '+';
    sum : sum '+' NUM | NUM ;
    a -> %empty;
    b -> '-' b %prec MINUS;
    c: i64 -> a b => $1 + $2;
    d: i64 -> a { one() };
}

fn main() {}
