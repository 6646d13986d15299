ll1::grammar! {
    "
    E -> E + T | T;
    T -> id | id ( E );
    "
}

fn main() {}
