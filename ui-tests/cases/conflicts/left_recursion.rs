ll1::grammar! {
    Sum -> Sum "+" Atom
         | Sum "-" Atom
         | Atom;
    Atom -> "1" | "(" Sum ")";
}

fn main() {}
