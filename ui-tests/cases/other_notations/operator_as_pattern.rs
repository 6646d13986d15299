mod m0 {
    ll1::grammar! {
        token PLUS = "+";
        S -> PLUS;
    }
}

mod m1 {
    ll1::grammar! {
        token OR = "||";
        S -> OR;
    }
}

mod m2 {
    ll1::grammar! {
        token DOT = ".";
        S -> DOT;
    }
}

fn main() {}
