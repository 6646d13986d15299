//! Three languages in one: text, the expressions in its tags, and the strings in those.
//!
//! `TEXT` and `CHARS` match nearly anything, so they are `contextual`. So is `}}`, which two objects
//! must not end with. A rule with `#[skip(none)]` keeps the whitespace between its parts, and the
//! rules that it calls skip again.

use crate::syntax::*;

ll1::grammar! {
    #![max_depth(200)]

    #[label("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[label("a number")]
    token NUMBER: i64 = "-?[0-9]+";

    contextual "}}";
    #[label("text")]
    contextual token TEXT = r"[^{]+|\{";
    #[label("a comment")]
    contextual token COMMENT = r"(?s).*?#\}";
    #[label("text")]
    contextual token CHARS = r#"[^"$\\\r\n]+|\$"#;
    #[label("an escape")]
    contextual token ESCAPE = r#"\\["$\\n]"#;

    #[skip(none)]
    Block: Block<'input>
        -> parts:(
              text:TEXT => Some(Part::Text(text))
            | "{#" COMMENT => None
            | value:Output => Some(Part::Output(value))
            | &("{%" ("if" | "for" | "with")) part:Statement => Some(part)
           )* => parts.into_iter().flatten().collect();

    Output: Expr<'input> -> "{{" Expr "}}";

    #[skip(none)]
    Statement: Part<'input>
        -> &("{%" "if") first:(Test<"if"> Block) rest:(&("{%" "elif") Test<"elif"> Block)*
           otherwise:(&("{%" "else") Tag<"else"> body:Block => body)? Tag<"endif">
            => Part::If {
                branches: [first].into_iter().chain(rest).collect(),
                otherwise: otherwise.unwrap_or_default(),
            }
         | &("{%" "for") head:Binding<"for", "in"> body:Block Tag<"endfor">
            => Part::For { name: head.0, list: head.1, body }
         | head:Binding<"with", "="> body:Block Tag<"endwith">
            => Part::With { name: head.0, value: head.1, body };

    Tag<Keyword> -> "{%" Keyword "%}";
    Test<Keyword>: Expr<'input> -> "{%" Keyword test:Expr "%}" => test;
    Binding<Keyword, Sign>: (&'input str, Expr<'input>)
        -> "{%" Keyword name:NAME Sign value:Expr "%}" => (name, value);

    #[label("an expression")]
    Expr: Expr<'input>
        -> "not" operand:Equality => Kind::Not(Box::new(operand)).at(span)
         | Equality;
    Equality: Expr<'input>
        -> left:Sum right:("==" Sum)? => match right {
               Some(right) => Kind::Equal(Box::new(left), Box::new(right)).at(span),
               None => left,
           };
    Sum: Expr<'input> -> first:Fields rest:("+" Fields)*
        => if rest.is_empty() { first } else { Kind::Sum(Box::new(first), rest).at(span) };
    #[label("an expression")]
    Fields: Expr<'input> -> owner:Atom names:("." NAME)*
        => if names.is_empty() { owner } else { Kind::Fields(Box::new(owner), names).at(span) };

    Atom: Expr<'input>
        -> name:NAME => Kind::Name(name).at(span)
         | number:NUMBER => Kind::Number(number).at(span)
         | parts:String => Kind::String(parts).at(span)
         | "[" items:Expr* %% "," "]" => Kind::List(items).at(span)
         | "{" members:(NAME ":" Expr)* %% "," "}" => Kind::Object(members).at(span)
         | "(" Expr ")";

    #[skip(none)]
    String: Block<'input>
        -> "\"" (
              text:CHARS => Part::Text(text)
            | escape:ESCAPE => Part::Text(if escape == r"\n" { "\n" } else { &escape[1..] })
            | value:Hole => Part::Output(value)
           )* "\"";
    Hole: Expr<'input> -> "${" Expr "}";
}
