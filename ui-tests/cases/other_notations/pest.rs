ll1::grammar! {
    list = { "[" ~ item* ~ "]" };
    a -> "[" ~ "]";
    b -> !"x" a;
    c -> ^"select";
}

fn main() {}
