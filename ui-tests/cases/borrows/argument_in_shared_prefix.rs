ll1::grammar! {
    #![rewrite]
    S: usize -> v:V a:A(&v) "+" => a | v:V b:B(&v) "-" => b;
    V: String -> text:"v" => text.into();
    A(v: &str): usize -> "a" => v.len();
    B(v: &str): usize -> "a" => v.len() * 2;
}

fn main() {}
