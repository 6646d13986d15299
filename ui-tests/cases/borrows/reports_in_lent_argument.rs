ll1::grammar! {
    #![reports(errors)]
    S: usize -> name:"a" length:T(&check(name, errors)) => length;
    T(text: &str): usize -> "x" => text.len();
}

fn check(name: &str, _errors: &mut ll1::Reports) -> String {
    name.into()
}

fn main() {}
