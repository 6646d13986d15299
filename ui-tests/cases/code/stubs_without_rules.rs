ll1::grammar!("S = a b");

fn main() {
    println!("{}", parse("a b").unwrap());
}
