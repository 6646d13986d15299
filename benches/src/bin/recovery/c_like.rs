//! A small language with the statements and braces of C, in several styles of layout.

use ll1_benches::seeded::Random;

use crate::template::{Template, expand};

ll1::grammar! {
    #![rewrite]
    skip r"\s+|//[^\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+";

    Unit -> (Function | Declaration | Struct)*;
    Struct -> "struct" NAME "{" Declaration* "}" ";";
    Function -> "static"? Type NAME "(" (Type NAME)* % "," ")" (Block | ";");
    Declaration -> "static"? Type (NAME ("=" Initialiser)?)+ % "," ";";
    Initialiser -> Expr | "{" Initialiser+ % "," "}";
    Type -> "const"? ("void" | "int" | "char" | "double") "*"*;
    Block -> "{" (Declaration | Statement)* "}";
    Statement
        -> Block
         | "if" "(" Expr ")" Statement #[greedy] ("else" Statement)?
         | "while" "(" Expr ")" Statement
         | "do" Statement "while" "(" Expr ")" ";"
         | "for" "(" Expr? ";" Expr? ";" Expr? ")" Statement
         | "switch" "(" Expr ")" Statement
         | ("case" Expr | "default" | NAME) ":" Statement
         | ("return" Expr? | "break" | "continue" | "goto" NAME | Expr?) ";";

    #[precedence(
        right "=" "+="; left "||"; left "&&"; left "==" "!=" "<"; left "+" "-"; left "*" "/";
        prefix "!" "-" "*"; postfix "++" "(" "[" "."
    )]
    Expr -> NAME | NUMBER | "(" Expr ")" | ("!" | "-" | "*") Expr
        | Expr ("=" | "+=" | "||" | "&&" | "==" | "!=" | "<" | "+" | "-" | "*" | "/") Expr
        | Expr "++" | Expr "(" Expr* % "," ")" | Expr "[" Expr "]" | Expr "." NAME;
}

const TEMPLATES: &[Template] = &[
    ("unit", &["<item>\n\n<item>\n\n<item>\n", "<item>\n\n<item>\n\n<item>\n\n<item>\n"]),
    (
        "item",
        &[
            "<type> <name>(<type> <name>) {\n    <body>\n}",
            "static <type> <name>(<type> <name>,\n        <type> <name>)\n{\n    <body>\n}",
            "<type> <name>() {\n    <body>\ndone:\n    <simple>\n    return <expr>;\n}",
            "struct <name> {\n    <type> <name>;\n    <type> <name>, <name>;\n};",
            "static <type> <name> = {\n    {<expr>, <expr>},\n    {<expr>, <expr>}\n};",
        ],
    ),
    ("body", &["<simple>", "<statement>\n<statement>", "<statement>\n\n<statement>\n<statement>"]),
    (
        "statement",
        &[
            "<simple>",
            "<simple> // <name>",
            "<type> <name> = <expr>;",
            "if (<expr>)\n    <simple>",
            "if (<expr>) {\n    <body>\n}",
            "if (<expr> &&\n        <expr>) {\n    <body>\n} else {\n    <body>\n}",
            "while (<expr>)\n{\n    <body>\n}",
            "do {\n    <body>\n} while (<expr>);",
            "for (i = 0; i < <expr>; i++) {\n    <body>\n}",
            "switch (<expr>) {\ncase 1:\n    <body>\n    break;\ndefault:\n    <simple>\n}",
        ],
    ),
    (
        "simple",
        &[
            "<name>(<expr>, <expr>);",
            "<name> = <expr>;",
            "<name>[<expr>] += <expr>;",
            "return <expr>;",
            "continue;",
            "goto done;",
        ],
    ),
    ("expr", &["<name>", "1", "<name>.<name>", "<name>(<expr>)", "<name> + <expr>", "!(<expr>)"]),
    ("type", &["int", "void *", "const char *", "double"]),
    ("name", &["size", "i", "count", "next", "buffer", "in", "result", "n"]),
];

pub fn program(random: &mut Random) -> String {
    expand(TEMPLATES, random)
}
