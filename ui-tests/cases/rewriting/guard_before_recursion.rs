ll1::grammar! {
    #[rewrite]
    E -> &("1" "+") E "+" "1" | "1";
}

fn main() {}
