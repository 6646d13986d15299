ll1::grammar! {
    E -> E "+" E | E "*" E | "-" E | "1";
}

fn main() {}
