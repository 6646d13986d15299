//! The other grammars of ll1. The default JSON parser is `ll1_json`.

/// A grammar for JSON and one for arithmetic, each in a module, with their tokens.
macro_rules! grammars {
    ($name:ident, json { $($json:tt)* } arithmetic { $($arithmetic:tt)* }) => {
        pub mod $name {
            grammars!(json { $($json)* });
            grammars!(arithmetic { $($arithmetic)* });
        }
    };
    (json { $($rules:tt)* }) => {
        pub mod json {
            #[allow(unused_imports)]
            use crate::parsers::ll1::{Json, Member, with};

            ll1::grammar! {
                $($rules)*
                skip r"[ \t\r\n]+";
                token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
                token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            }
        }
    };
    (arithmetic { $($rules:tt)* }) => {
        pub mod arithmetic {
            ll1::grammar! {
                $($rules)*
                skip r"[ \t\r\n]+";
                token INTEGER: i64 = r"[0-9]+";
            }
        }
    };
}

macro_rules! precedence {
    ($($options:tt)*) => {
        grammars!(arithmetic {
            $($options)*
            #[precedence(left "+" "-"; left "*")]
            Expr: i64
                -> a:Expr "+" b:Expr => a.wrapping_add(b)
                 | a:Expr "-" b:Expr => a.wrapping_sub(b)
                 | a:Expr "*" b:Expr => a.wrapping_mul(b)
                 | INTEGER
                 | "(" Expr ")";
        });
    };
}

use crate::Json;

type Member<'a> = (&'a str, Json<'a>);

fn with<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

precedence!();

pub mod descent {
    grammars!(json {
        #![backend(recursive_descent)]
        Value: Json<'input>
            -> text:STRING => Json::Str(text)
             | text:NUMBER => Json::Num(text)
             | "[" items:Value* % "," "]" => Json::Arr(items)
             | "{" members:Member* % "," "}" => Json::Obj(members)
             | "true" => Json::Bool(true)
             | "false" => Json::Bool(false)
             | "null" => Json::Null;
        Member: Member<'input> -> STRING ":" Value;
    });
    precedence!(#![backend(recursive_descent)]);
}

// As the standards print them.
grammars! {
    left_recursive,
    json {
        #![rewrite]
        Value: Json<'input>
            -> text:STRING => Json::Str(text)
             | text:NUMBER => Json::Num(text)
             | items:Array => Json::Arr(items)
             | members:Object => Json::Obj(members)
             | "true" => Json::Bool(true)
             | "false" => Json::Bool(false)
             | "null" => Json::Null;
        Array: Vec<Json<'input>> -> "[" "]" => Vec::new() | "[" Items "]";
        Items: Vec<Json<'input>>
            -> item:Value => with(Vec::new(), item)
             | list:Items "," item:Value => with(list, item);
        Object: Vec<Member<'input>> -> "{" "}" => Vec::new() | "{" Members "}";
        Members: Vec<Member<'input>>
            -> item:Member => with(Vec::new(), item)
             | list:Members "," item:Member => with(list, item);
        Member: Member<'input> -> STRING ":" Value;
    }
    arithmetic {
        #![rewrite]
        Sum: i64
            -> a:Sum "+" b:Product => a.wrapping_add(b)
             | a:Sum "-" b:Product => a.wrapping_sub(b)
             | Product;
        Product: i64 -> a:Product "*" b:Atom => a.wrapping_mul(b) | Atom;
        Atom: i64 -> INTEGER | "(" Sum ")";
    }
}

// As textbooks make them LL(1).
grammars! {
    right_recursive,
    json {
        Value: Json<'input>
            -> text:STRING => Json::Str(text)
             | text:NUMBER => Json::Num(text)
             | "[" items:Items "]" => Json::Arr(items)
             | "{" members:Members "}" => Json::Obj(members)
             | "true" => Json::Bool(true)
             | "false" => Json::Bool(false)
             | "null" => Json::Null;
        Items: Vec<Json<'input>>
            -> item:Value all:MoreItems(with(Vec::new(), item)) => all
             | () => Vec::new();
        MoreItems(list: Vec<Json<'input>>): Vec<Json<'input>>
            -> "," item:Value all:MoreItems(with(list, item)) => all
             | () => list;
        Members: Vec<Member<'input>>
            -> item:Member all:MoreMembers(with(Vec::new(), item)) => all
             | () => Vec::new();
        MoreMembers(list: Vec<Member<'input>>): Vec<Member<'input>>
            -> "," item:Member all:MoreMembers(with(list, item)) => all
             | () => list;
        Member: Member<'input> -> STRING ":" Value;
    }
    arithmetic {
        Sum: i64 -> a:Product all:Terms(a) => all;
        Terms(a: i64): i64
            -> "+" b:Product all:Terms(a.wrapping_add(b)) => all
             | "-" b:Product all:Terms(a.wrapping_sub(b)) => all
             | () => a;
        Product: i64 -> a:Atom all:Factors(a) => all;
        Factors(a: i64): i64 -> "*" b:Atom all:Factors(a.wrapping_mul(b)) => all | () => a;
        Atom: i64 -> INTEGER | "(" Sum ")";
    }
}

grammars! {
    tree,
    json {
        Value -> STRING | NUMBER | "[" Value* % "," "]" | "{" Member* % "," "}"
               | "true" | "false" | "null";
        Member -> STRING ":" Value;
    }
    arithmetic {
        #[precedence(left "+" "-"; left "*")]
        Expr -> Expr "+" Expr | Expr "-" Expr | Expr "*" Expr | INTEGER | "(" Expr ")";
    }
}

/// The bytes in all the tokens of a tree, trivia included.
pub fn text_len(tree: &ll1::Tree<'_>) -> usize {
    tree.tokens().map(|token| token.text().len()).sum()
}
