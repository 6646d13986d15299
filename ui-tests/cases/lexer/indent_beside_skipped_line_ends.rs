ll1::grammar! {
    indent NEWLINE INDENT DEDENT;
    skip r"\s+";
    S -> "a" NEWLINE (INDENT S DEDENT)?;
}

fn main() {}
