ll1::grammar! {
    grammar Sum;
    NUM : [0-9]+ ;
    a -> left=NUM;
    b -> NUM # Number;
    c -> 'a'..'z';
    d -> [a-z]+;
}

fn main() {}
