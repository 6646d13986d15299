//! Grammars as students, reports and other tools write them, through the macro.

#![deny(deprecated)]

/// Each grammar compiles without a warning, and accepts the first texts but not the second.
macro_rules! languages {
    ($($name:ident { $($grammar:tt)* } $good:tt $bad:tt)*) => {$(
        #[test]
        fn $name() {
            ll1::grammar!($($grammar)*);
            for text in $good {
                assert!(parse(text).is_ok(), "{text:?} is not in\n{GRAMMAR}");
            }
            for text in $bad {
                assert!(parse(text).is_err(), "{text:?} is in\n{GRAMMAR}");
            }
        }
    )*};
}

languages! {
    comment_after_a_rule { "S -> a T // start\nT -> b T | ε" } ["a b"] ["a // start"]
    comment_line { "S -> a T\n# the tail\nT -> b T | ε" } ["a b"] ["a # the tail"]
    banner_comment {
        #![ebnf] "list = item { item } .\n(** the parts **)\nitem = 'a' | 'b' ."
    } ["a b"] [""]
    comment_with_a_bar { #![ebnf] "pick = 'a' | 'b' (* | parts the <choices> *) ;" } ["a", "b"] ["a b"]
    closing_line { "S -> a T\nT -> b T | c\n\nend" } ["a c"] ["a c end"]
    header { "G[S]: T→b\nS→aS|T" } ["a b"] ["a"]
    tight_parentheses { "E -> T + E | ε\nT -> (E) | id" } ["( id + ) +"] ["(E) +"]
    tight_comma { "L -> id R\nR -> ,id R | ε" } ["id , id"] ["id ,"]
    empty_spelled_by_an_attribute { #![empty("#")] "L->aR\nR->,aR|#" } ["a,a"] ["a#"]
    end_marker { #![empty("$")] "S -> L $\nL -> a L | ε" } ["a a"] ["a $"]
    full_width_angles { "＜表＞ ::= ＜项＞ ＜表＞ | ε\n＜项＞ ::= a" } ["a a"] ["＜项＞"]
    full_width_brackets { #![ebnf] "L → a ｛ b ｝ ［ c ］" } ["a b b", "a c"] ["a c c"]
    full_width_terminators { "S→aT｜b；\nT→c｜ε；" } ["a", "b"] ["b；"]
    bounds { #![ebnf] "L → a {b}₀³" } ["a", "a b b b"] ["a b b b b"]
    class { #![ebnf] "digit ::= [0-9]" } ["0", "7", "9"] ["", "0-9"]
    range { #![ebnf] r#"digit = "0" … "9" ."# } ["0", "7", "9"] ["0 … 9"]
    postfix { #![ebnf] "list ::= item+ '.'?\nitem ::= 'a' | 'b'" } ["a b", "a ."] ["."]
    spaced_postfix {
        #![ebnf] "list ::= item * '.'\nitem ::= 'a' | 'b' ( ',' 'b' ) *"
    } ["a a .", "b , b ."] ["a * ."]
    literal_with_spaces {
        #![ebnf] skip none; "span ::= part ' - ' part\npart ::= 'a' | 'b'"
    } ["a - b"] ["a-b"]
    braces { #![ebnf] "list -> item { ',' item }\nitem -> 'a' | 'b'" } ["a , b"] ["a { , b }"]
    colon { "list : a list | ;" } ["", "a a"] ["a ;"]
    iso {
        #![ebnf(iso)] "pair = '(' , 2 * list item , ')' ;\nlist item = 'a' | 'b' ;"
    } ["( a b )"] ["( a )", "( , a , b , )"]
    w3c { #![ebnf(w3c)] "[1] word ::= [ab#x43]+ '!'?" } ["aCb!"] ["!"]
    token_for_a_rule {
        #![ebnf]
        token ident = "[a-z]+";
        "letter = 'a' … 'z' . call = ident '!' . ident = letter { letter } ."
    } ["a!", "abc!"] ["a b!"]
    start_in_the_token_notation { #![start(List)] Item -> "a"; List -> Item+; } ["a a"] [""]
    start_by_a_string { #![start("S'")] "S -> a\nS' -> S b" } ["a b"] ["a"]
    start_leaves_out_the_rest {
        #![start(B)]
        #![allow(unused_rule)]
        "A -> A a | a B\nB -> b"
    } ["b"] ["a b"]
}
