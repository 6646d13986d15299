ll1::grammar! {
    S -> K "x" | K "y";
    K -> "as" | "do" | "else" | "for" | "if" | "in" | "let" | "while";
}

fn main() {}
