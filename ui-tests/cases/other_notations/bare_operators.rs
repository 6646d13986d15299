mod m0 {
    ll1::grammar! {
        Sum -> Sum + Atom | Atom;
        Atom -> "1";
    }
}

mod m1 {
    ll1::grammar! {
        Atom -> ( Atom ) | "1";
    }
}

fn main() {}
