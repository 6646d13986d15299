ll1::grammar! {
    #[rewrite]
    E -> (() => println!("again")) E "+" | "1";
}

fn main() {}
