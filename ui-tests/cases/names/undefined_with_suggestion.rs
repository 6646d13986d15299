ll1::grammar! {
    List -> "[" Vlaue* "]";
    Value -> "1" | List;
}

fn main() {}
