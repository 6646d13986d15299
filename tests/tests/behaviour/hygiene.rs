//! Generated code and the user's names keep out of each other's way.

#![allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]

use crate::backends::on_both;

mod shadowed {
    use super::on_both;

    struct Result;
    struct Vec;
    struct Option;
    struct Range;
    struct Error;
    struct Tree;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct str;
    struct usize;
    struct u8;
    struct u16;
    struct u32;
    struct u64;
    struct bool;
    struct char;
    trait Iterator {}
    trait Default {}
    trait From {}
    trait Into {}
    mod core {}
    mod alloc {}
    mod std {}
    macro_rules! matches {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }
    macro_rules! vec {
        () => {};
    }

    // Constants and unit structs would turn a variable of the same name into a pattern.
    const state: () = ();
    const stack: () = ();
    const at: () = ();
    const error: () = ();
    const value: () = ();
    fn drop() {}

    on_both! { names {
        token NAME = r"\p{Alphabetic}+";
        token TEXT = r#""[^"]*""#;
        token NUM = r"[0-9]+";
        S: i32 -> list:("(" S ")" | n:NUM => n.parse::<i32>()?)+ % "," TEXT? => list.iter().sum();
        pub r#type -> Eʼ EPrime? Self_ Node;
        Eʼ -> "a" | "if" r#type "fi";
        EPrime -> r#fn:NAME;
        Self_ -> Option*;
        Option -> "?";
        Node -> ();
    }
        #[test]
        fn it_parses() {
            use ::core::prelude::v1::*;

            assert_eq!(parse("1, (2, 3 \"x\")").unwrap(), 6);
            let tree = r#"(type (E' "a") (EPrime "b") (Self_ (Option "?")) (Node))"#;
            assert_eq!(parse_type("a b ?").unwrap().to_string(), tree);
        }
    }
}

on_both! { bindings {
    token N = r"[0-9]";
    S: String -> input:N tokens:N state:N stack:N at:N error:N value:N cursor:N r#loop:Twice(at)
        => [input, tokens, state, stack, at, error, value, cursor, &r#loop].concat();
    Twice(input: &'input str): String -> () => input.repeat(2);
}
    #[test]
    fn may_have_any_name() {
        assert_eq!(parse("12345678").unwrap(), "1234567855");
    }
}

#[test]
fn no_word_is_reserved() {
    ll1::grammar! {
        token -> skip soft;
        skip -> "s" context;
        soft -> include | "o";
        context -> ();
        include -> "i" none;
        none -> "n";
    }
    assert_eq!(parse("s o").unwrap().to_string(), r#"(token (skip "s" (context)) (soft "o"))"#);
}

#[test]
fn actions_see_the_items_of_a_function_body() {
    const BASE: u32 = 16;
    struct Digit(u32);
    ll1::grammar!(token D = r"[0-9a-f]"; S: Digit -> d:D => Digit(u32::from_str_radix(d, BASE)?));
    assert_eq!(parse("c").unwrap().0, 12);
}

mod reexported {
    pub use ll1 as parsing;

    pub mod from_the_root {
        ll1::grammar!(#![crate_path(crate::hygiene::reexported::parsing)] S -> "a"+);
    }

    pub mod from_above {
        ll1::grammar!(#![crate_path(super::parsing)] S -> "a"+);
    }

    ll1::grammar!(#![crate_path(parsing)] S -> "a"+);

    #[test]
    fn the_crate_may_have_another_path() {
        assert!(parse("a").is_ok() && from_the_root::parse("a").is_ok());
        assert!(from_above::parse("a").is_ok());
    }
}

#[test]
fn a_macro_of_the_users_can_pass_fragments() {
    macro_rules! list {
        ($item:ident, $separator:literal, $ty:ty, $convert:expr) => {
            ll1::grammar! {
                token $item = r"[0-9]+";
                List: Vec<$ty> -> (n:$item => $convert(n)?)* % $separator;
            }
        };
    }
    list!(NUM, ",", u8, str::parse::<u8>);
    assert_eq!(parse("1,2").unwrap(), [1, 2]);
}

#[test]
fn fifteen_levels_and_seven_entries_share_a_table() {
    ll1::grammar! {
        #[precedence(
            right "="; left "||"; left "&&"; left "|"; left "^"; left "&"; nonassoc "=="; nonassoc "<";
            left "<<"; left "+"; left "*"; left "as"; prefix "!"; right "**"; postfix "?"
        )]
        E -> E "=" E | E "||" E | E "&&" E | E "|" E | E "^" E | E "&" E | E "==" E | E "<" E
           | E "<<" E | E "+" E | E "*" E | E "as" E | "!" E | E "**" E | E "?" | "(" E ")" | "x";
        pub Statement -> E ";";
        pub Block -> "{" Statement* "}";
        pub Arguments -> E* % ",";
        pub Index -> "[" E "]";
        pub Condition -> "if" E Block;
        pub HTTPHeader -> "x" ":" E;
    }
    let tree = parse_http_header("x: x || !x?").unwrap();
    assert_eq!(
        tree.to_string(),
        r#"(HTTPHeader "x" ":" (E (E "x") "||" (E "!" (E (E "x") "?"))))"#
    );
    assert!(parse_condition("if x { x = x; }").is_ok() && parse_index("x").is_err());
    assert_eq!(GRAMMAR.rules().len(), 7);
}
