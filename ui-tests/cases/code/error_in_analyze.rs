fn main() {
    let analysis = ll1::analyze! { S -> Missing; };
    println!("{}", analysis.is_ll1());
}
