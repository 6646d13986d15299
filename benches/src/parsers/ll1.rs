//! The other grammars of ll1. The default JSON parser is `ll1_json`.

macro_rules! arithmetic {
    ($($options:tt)*) => {
        use crate::integer;

        ll1::grammar! {
            $($options)*
            skip r"[ \t\r\n]+";
            token INTEGER = r"[0-9]+";

            #[precedence(left "+" "-"; left "*")]
            Expr: i64
                -> a:Expr "+" b:Expr => a.wrapping_add(b)
                 | a:Expr "-" b:Expr => a.wrapping_sub(b)
                 | a:Expr "*" b:Expr => a.wrapping_mul(b)
                 | digits:INTEGER => integer(digits.as_bytes())
                 | "(" Expr ")";
        }
    };
}

pub mod arithmetic {
    arithmetic!();
}

pub mod descent_arithmetic {
    arithmetic!(#![backend(recursive_descent)]);
}

pub mod descent_json {
    use crate::Json;

    ll1::grammar! {
        #![backend(recursive_descent)]
        skip r"[ \t\r\n]+";
        token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

        Value: Json<'input>
            -> text:STRING => Json::Str(text)
             | text:NUMBER => Json::Num(text)
             | "[" items:Value* % "," "]" => Json::Arr(items)
             | "{" members:Member* % "," "}" => Json::Obj(members)
             | "true" => Json::Bool(true)
             | "false" => Json::Bool(false)
             | "null" => Json::Null;
        Member: (&'input str, Json<'input>) -> STRING ":" Value;
    }
}

pub mod tree_json {
    ll1::grammar! {
        skip r"[ \t\r\n]+";
        token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

        Value -> STRING | NUMBER | "[" Value* % "," "]" | "{" Member* % "," "}"
               | "true" | "false" | "null";
        Member -> STRING ":" Value;
    }
}

pub mod tree_arithmetic {
    ll1::grammar! {
        skip r"[ \t\r\n]+";
        token INTEGER = r"[0-9]+";

        #[precedence(left "+" "-"; left "*")]
        Expr -> Expr "+" Expr | Expr "-" Expr | Expr "*" Expr | INTEGER | "(" Expr ")";
    }
}

/// The bytes in all the tokens of a tree, trivia included.
pub fn text_len(tree: &ll1::Tree<'_>) -> usize {
    tree.tokens().map(|token| token.text().len()).sum()
}
