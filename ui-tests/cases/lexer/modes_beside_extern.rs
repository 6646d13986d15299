ll1::grammar! {
    extern char;
    token "a" = 'a';
    contextual "a";
    indent NEWLINE INDENT DEDENT;
    #[skip(none)]
    S -> "a" NEWLINE INDENT DEDENT;
}

fn main() {}
