//! Help for common mistakes: the notations of yacc, ANTLR, pest, peg, lalrpop and EBNF.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::Cursor;

pub const RULE_FORM: &str =
    "a rule is `Name -> a b | c;`, or with a value `Name: Type -> x:A B => value;`";
pub const TOKEN_FORM: &str = "a token is a name and a regex, as in `token NUM = r\"[0-9]+\";`";
pub const BAR_IN_ACTION: &str = "`|` ends an action, so put a closure or a bitwise or in braces";
const CHARACTERS: &str = "a range of characters is a token, as in `token WORD = r\"[a-z]+\";`";
const PRECEDENCE: &str = "put `#[precedence(left \"+\" \"-\"; left \"*\")]` before the rule";
pub const RUST_ITEM: &str = "put Rust items outside the macro, where actions still see them";
pub const EMPTY: &str = "write `()` for the empty alternative";
const IN_A_STRING: &str = "to keep BNF as it is, put the rules in a string: `grammar!(\"…\")`";
pub const PRIME: &str =
    "Rust has no names with `'`: write `Eʼ` (U+02BC), or put the rules in a string";

/// For what can start neither a rule nor a declaration.
pub fn item(cursor: &Cursor) -> Option<&'static str> {
    const RUST: [&str; 8] = ["fn", "struct", "enum", "impl", "mod", "const", "static", "type"];
    let word = cursor.peek(1).map(ToString::to_string).unwrap_or_default();
    if cursor.is_name_at(0) {
        let is_rust = cursor.is_name_at(1) && RUST.iter().any(|word| cursor.sees_word(word));
        return is_rust.then_some(RUST_ITEM);
    }
    Some(match cursor.operator().as_str() {
        "|" => "the `;` before it ends the rule, so remove that",
        "<" => IN_A_STRING,
        "%" if ["left", "right", "nonassoc"].contains(&&*word) => PRECEDENCE,
        "%" if word == "token" => TOKEN_FORM,
        _ => RULE_FORM,
    })
}

/// For what stands after a rule's name, or after its type, in place of `->`.
pub fn arrow(cursor: &Cursor, name: &str) -> &'static str {
    let operator = cursor.operator();
    let is_upper_case = name.len() > 1 && !name.contains(char::is_lowercase);
    let is_pattern = match cursor.peek(operator.len()) {
        Some(TokenTree::Literal(literal)) => literal.to_string().starts_with('r') || is_upper_case,
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::Bracket && is_upper_case,
        _ => false,
    };
    match operator.as_str() {
        "=" | ":" if is_pattern => TOKEN_FORM,
        "::=" => "write `->`, or keep BNF as it is in a string: `grammar!(\"…\")`",
        "-" if cursor.is_name_at(1) => "a name has no hyphens: write `_`",
        "'" => PRIME,
        "" if cursor.is_name_at(0) || cursor.is_literal_at(0) => {
            "a rule is `Name -> a b | c;`, and a declaration starts with `token`, `skip`, `soft`, \
             `contextual`, `fragment`, `indent`, `extern`, `context` or `include`"
        }
        _ => RULE_FORM,
    }
}

/// For punctuation or brackets in place of a symbol.
pub fn symbol(cursor: &Cursor) -> Option<String> {
    if let Some(TokenTree::Group(group)) = cursor.peek(0) {
        return Some(brackets(group.delimiter(), group.stream()));
    }
    let operator = cursor.operator();
    let word = cursor.peek(1).map(ToString::to_string).unwrap_or_default();
    let joins_names =
        matches!(cursor.previous(), Some(TokenTree::Ident(_))) && cursor.is_attached();
    let help = match operator.as_str() {
        "" | ";" | "|" => return None,
        "'" => return Some(PRIME.to_owned()),
        "%" if word == "empty" => return Some(EMPTY.to_owned()),
        "%" if word == "prec" => return Some(PRECEDENCE.to_owned()),
        "%" | "%%" => "a separator follows a repetition, as in `X* % \",\"`",
        "&" => "a guard `&(…)` stands at the head of an alternative",
        "<" if cursor.is_name_at(1) && cursor.sees_at(2, ":") => {
            "bind a value as `name:X`, with no angle brackets"
        }
        "<" if cursor.is_name_at(1) => "write a name with no angle brackets",
        "=" | "+=" if joins_names => "bind a value as `name:X`",
        "-" if joins_names => "a name has no hyphens: write `_`",
        "~" | "," if cursor.previous().is_some() && !cursor.is_last() => {
            "the symbols of a sequence need only spaces between them"
        }
        "/" => "write `|` between alternatives",
        "!" => "there is no negative lookahead, but a guard `&(…)` can head the other alternative",
        ".." | "..=" => CHARACTERS,
        "." if cursor.is_last() || cursor.sees_at(2, "->") => "end a rule with `;`",
        "^" if cursor.is_literal_at(1) => "a literal ignores case with a suffix: `\"select\"i`",
        _ => return Some(format!("quote a literal: `\"{operator}\"`")),
    };
    Some(format!("{help}\nhelp: to match it in the input, quote it: `\"{operator}\"`"))
}

/// For `[…]` or `{…}` among symbols.
pub fn brackets(delimiter: Delimiter, inside: TokenStream) -> String {
    let tokens: Vec<_> = inside.into_iter().collect();
    let is_range =
        |token: &TokenTree| matches!(token, TokenTree::Punct(p) if "-^".contains(p.as_char()));
    let operand = match &tokens[..] {
        [only @ (TokenTree::Ident(_) | TokenTree::Literal(_))] => only.to_string(),
        _ => "(…)".to_owned(),
    };
    match delimiter {
        Delimiter::Bracket if tokens.iter().any(is_range) => CHARACTERS.to_owned(),
        Delimiter::Bracket => {
            format!("write `{operand}?` for an option, or quote the brackets: `\"[\"` and `\"]\"`")
        }
        _ => format!(
            "write `{operand}*` for a repetition, or `=> {{…}}` for an action, or quote the braces"
        ),
    }
}

/// The first of yacc's `$1` and `$$`, or lalrpop's `<>`, at any depth of an action.
pub fn placeholder(action: TokenStream) -> Option<[TokenTree; 2]> {
    let mut streams = vec![action];
    while let Some(stream) = streams.pop() {
        let tokens: Vec<_> = stream.into_iter().collect();
        let is =
            |i: usize, c| matches!(tokens.get(i), Some(TokenTree::Punct(p)) if p.as_char() == c);
        for (i, token) in tokens.iter().enumerate() {
            let is_literal = matches!(tokens.get(i + 1), Some(TokenTree::Literal(_)));
            let is_generic =
                i > 0 && (is(i - 1, ':') || matches!(tokens[i - 1], TokenTree::Ident(_)));
            if (is(i, '$') && (is_literal || is(i + 1, '$')))
                || (is(i, '<') && is(i + 1, '>') && !is_generic)
            {
                return Some([token.clone(), tokens[i + 1].clone()]);
            }
            if let TokenTree::Group(group) = token {
                streams.push(group.stream());
            }
        }
    }
    None
}
