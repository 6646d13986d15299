//! The syntax of Lua 5.4, rule by rule as section 9 of its reference manual has it.

ll1::grammar! {
    #![rewrite]

    skip r"[ \t\r\n\x0b\x0c]+";
    // Both comments match a whole line, and on a tie the earlier one wins.
    skip r"--\[=*\[[^\r\n]*" => long_comment;
    skip r"--[^\r\n]*";

    #[label("a name")]
    token NAME = "[A-Za-z_][A-Za-z0-9_]*";
    #[label("a number")]
    token NUMERAL = r"(?x) ( [0-9]+ (\.[0-9]*)? | \.[0-9]+ ) ([eE][+-]?[0-9]+)?
        | 0[xX] ( [[:xdigit:]]+ (\.[[:xdigit:]]*)? | \.[[:xdigit:]]+ ) ([pP][+-]?[0-9]+)?";
    // Lua reads this far before it judges a numeral, so `1..2` and `3x` are errors.
    #[label("a malformed number")]
    token _MALFORMED = r"(?x) \.?[0-9] ([eE][+-]|[[:xdigit:].])* [A-Za-z_]?
        | 0[xX] ([pP][+-]?|[[:xdigit:].])* [A-Za-z_]?";
    #[label("a string")]
    token STRING = r#"(?x)
          " ([^"\\\r\n] | \\([abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}))* "
        | ' ([^'\\\r\n] | \\([abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}))* '
    "# => short_string;
    #[label("a long string")]
    token LONG_STRING = r"\[=*\[" => long_bracket;

    Chunk -> Block;
    Block -> Stat* RetStat?;

    #[label("a statement")]
    Stat
        -> ";"
         | #[name(Assign)] VarList "=" ExpList
         | FunctionCall
         | Label
         | "break"
         | "goto" NAME
         | "do" Block "end"
         | "while" Exp "do" Block "end"
         | "repeat" Block "until" Exp
         | "if" Exp "then" Block ("elseif" Exp "then" Block)* ("else" Block)? "end"
         | #[name(For)] "for" NAME "=" from:Exp "," to:Exp ("," step:Exp)? "do" Block "end"
         | #[name(ForIn)] "for" NameList "in" ExpList "do" Block "end"
         | "function" FuncName FuncBody
         | "local" "function" NAME FuncBody
         | #[name(Local)] "local" AttNameList ("=" ExpList)?;

    AttNameList -> items:(NAME Attrib)+ % ",";
    Attrib -> ("<" NAME ">")?;
    RetStat -> "return" ExpList? ";"?;
    Label -> "::" NAME "::";
    FuncName -> NAME+ % "." (":" method:NAME)?;
    VarList -> Var+ % ",";
    Var -> NAME | #[name(Index)] PrefixExp "[" Exp "]" | #[name(Field)] PrefixExp "." NAME;
    NameList -> NAME+ % ",";
    ExpList -> Exp+ % ",";

    #[label("an expression")]
    #[precedence(
        left "or";
        left "and";
        left "<" ">" "<=" ">=" "~=" "==";
        left "|";
        left "~";
        left "&";
        left "<<" ">>";
        right "..";
        left "+" "-";
        left "*" "/" "//" "%";
        prefix UnOp;
        right "^"
    )]
    Exp -> "nil" | "false" | "true" | NUMERAL | LiteralString | "..."
         | FunctionDef | PrefixExp | TableConstructor
         | left:Exp op:BinOp right:Exp
         | op:UnOp operand:Exp;

    // As in Lua, a `(` on the next line goes on with a call, and does not start a statement.
    #[greedy]
    PrefixExp -> Var | FunctionCall | "(" Exp ")";
    FunctionCall -> #[name(Plain)] PrefixExp Args | #[name(Method)] PrefixExp ":" NAME Args;
    #[label("arguments")]
    Args -> "(" ExpList? ")" | TableConstructor | LiteralString;
    FunctionDef -> "function" FuncBody;
    FuncBody -> "(" ParList? ")" Block "end";
    ParList -> #[name(Names)] list:NameList dots:("," "...")? | "...";
    TableConstructor -> "{" FieldList? "}";
    FieldList -> Field+ %% FieldSep;
    Field -> "[" key:Exp "]" "=" value:Exp | key:NAME "=" value:Exp | Exp;
    FieldSep -> "," | ";";
    #[label("an operator")]
    BinOp -> "+" | "-" | "*" | "/" | "//" | "^" | "%" | "&" | "~" | "|" | ">>" | "<<" | ".."
           | "<" | "<=" | ">" | ">=" | "==" | "~=" | "and" | "or";
    UnOp -> "-" | "not" | "#" | "~";
    #[label("a string")]
    LiteralString -> STRING | LONG_STRING;
}

/// `[==[ … ]==]`, with as many `=` at the end as at the start.
fn long_bracket(text: &str) -> Option<usize> {
    let level = text[1..].find('[')?;
    let close = format!("]{}]", "=".repeat(level));
    Some(text[level + 2..].find(&close)? + 2 * close.len())
}

fn long_comment(text: &str) -> Option<usize> {
    Some(2 + long_bracket(&text[2..])?)
}

/// The pattern has checked the form of the escapes, and this checks their values.
fn short_string(text: &str) -> Option<usize> {
    let quote = text.bytes().next()?;
    let mut rest = &text[1..];
    loop {
        rest = &rest[rest.bytes().position(|byte| byte == quote || byte == b'\\')?..];
        match rest.strip_prefix('\\') {
            Some(escape) => rest = &escape[escape_length(escape)?..],
            None => return Some(text.len() - rest.len() + 1),
        }
    }
}

fn escape_length(escape: &str) -> Option<usize> {
    if let Some(braced) = escape.strip_prefix("u{") {
        let (digits, _) = braced.split_once('}')?;
        return i32::from_str_radix(digits, 16).ok().map(|_| digits.len() + 3);
    }
    match escape.bytes().take(3).take_while(u8::is_ascii_digit).count() {
        0 => Some(1),
        digits => escape[..digits].parse::<u8>().ok().map(|_| digits),
    }
}
