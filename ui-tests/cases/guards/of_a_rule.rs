ll1::grammar! {
    S -> &(Name "=") Name "=" Name | Name;
    Name -> "x" | "y";
}

fn main() {}
