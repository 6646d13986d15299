//! Grammars that use every feature between them. Each crate in this folder compiles them.

/// An analysis.
pub static ANALYSIS: ll1::Analysis = ll1::analyze!("S -> S a | b");

/// Actions, parameters, context, precedence and generic rules.
pub mod values {
    extern crate alloc;

    use alloc::{boxed::Box, string::String, vec::Vec};

    /// An expression.
    #[derive(Debug, PartialEq, Eq)]
    pub enum Expr<'a> {
        /// A number.
        Number(u8),
        /// A function and its arguments.
        Call(&'a str, Vec<Self>),
        /// A sum.
        Add(Box<Self>, Box<Self>),
    }

    fn comment(text: &str) -> Option<usize> {
        Some(text.get(2..)?.find("*/")? + 4)
    }

    ll1::grammar! {
        context log: &mut String;
        token NUM = r"[0-9]+";
        token NAME = r"\p{Alphabetic}+";
        skip r"\s+";
        skip r"/\*" => comment;
        soft "count" as NAME;

        #[precedence(left "+")]
        Expr: Expr<'input>
            -> a:Expr "+" b:Expr => Expr::Add(Box::new(a), Box::new(b))
             | &(NAME "(") name:NAME list:Parens<Expr> => Expr::Call(name, list)
             | name:NAME => { log.push_str(name); Expr::Call(name, Vec::new()) }
             | "count" "[" n:Count(0) "]" => Expr::Number(n)
             | "len"i at@("." | "..."){1,3} => Expr::Number(u8::try_from(at.len())?)
             | n:NUM => Expr::Number(n.parse()?);
        Count(n: u8): u8 -> "|" all:Count(n.saturating_add(1)) => all | () => n;
        Parens<X>: Vec<X> -> "(" X* %% "," ")";

        #[rewrite]
        pub Width: usize -> NUM "." NUM => span.len() | NUM ";"? => 0;
    }
}

/// A tree, its views, and the text notation.
pub mod trees {
    ll1::grammar! {
        #![rewrite]
        token ID = r"[a-z]+";
        /// A list of `statements`.
        Program -> statements:Statement*;
        pub Statement -> #[name(Let)] "let" name:ID ("=" value:E)? ";" | "{" Program "}";
        "E -> E + T | T; T -> F T'; T' -> * F T' | ε; F -> ( E ) | ID"
    }
}

/// Tokens from outside, by recursive descent.
pub mod descent {
    /// A token.
    #[derive(Clone, Copy, Debug)]
    pub enum Tok {
        /// `<`
        Open,
        /// `>`
        Close,
        /// A digit.
        Digit(u8),
    }

    ll1::grammar! {
        #![backend(recursive_descent)]
        #![recovery(panic)]
        extern Tok;
        token "<" = Tok::Open;
        token ">" = Tok::Close;
        token DIGIT: u8 = Tok::Digit(n) => n;
        Sum: u8 -> DIGIT | "<" all:Sum+ ">" => all.iter().sum();
        pub Sums -> Sum*;
    }
}

/// Tokens that depend on their place and on the layout, and a shared part.
pub mod places {
    ll1::rules! {
        strings {
            contextual token CHARS = r#"[^"$]+"#;
            #[skip(none)]
            Text -> "\"" (CHARS | "$" NAME)* "\"";
        }
    }

    ll1::grammar! {
        use strings;
        indent NEWLINE INDENT DEDENT outside "(" ")";
        fragment LETTER = "[a-z]";
        token NAME = "(?&LETTER)+";
        skip r"[ ]+";
        skip r"/\*.*?\*/";

        Block -> (Value (NEWLINE | ":" NEWLINE INDENT Block DEDENT))+;
        Value -> &(Names "=>") Names "=>" Value | "(" Value ")" | NAME | Text;
        Names -> "(" NAME* % "," ")";
    }
}

/// Values in spite of errors, a prefix, and a token that asks the context.
pub mod partial {
    ll1::grammar! {
        #![reports(errors)]
        #![max_chain(100)]
        context unit: &str;
        token NUM: u8 = r"[0-9]+";
        token NAME = r"[a-z]+";
        token UNIT from NAME if text == unit;

        #[prefix]
        #[precedence(left "+")]
        Sum: u8 -> a:Sum "+" b:Sum => a.saturating_add(b) | Amount;
        #[fallback(0)]
        Amount: u8 -> n:NUM UNIT => n | NAME => { errors.add(span, "no amount"); 0 };

        pub Steps: u8 -> Step(0);
        #[rewrite]
        Step(n: u8): u8 -> ("." => n = n.saturating_add(1)) "." => n | "." "!" => n;
    }
}

#[test]
fn they_parse() {
    use descent::Tok;

    let log = &mut ">".into();
    assert_eq!(values::parse("count [||] /**/", log).ok(), Some(values::Expr::Number(2)));
    assert!(values::parse("f(é, LEN.) + 1", log).is_ok() && log == ">é");
    assert_eq!(values::parse_width("1.25", log).ok(), Some(4));
    assert_eq!(trees::recover("{ let a = b + c * d }").errors.len(), 1);
    let tokens = [Tok::Open, Tok::Digit(1), Tok::Digit(2), Tok::Close];
    assert_eq!(
        descent::parse("<12>", tokens.into_iter().zip([0..1, 1..2, 2..3, 3..4])).ok(),
        Some(3)
    );
    assert!(places::parse("(a, b) => \"x $a\":\n  (c) /* d */\n").is_ok());
    assert_eq!(partial::parse_prefix("1 m + 2 m ?", "m").ok(), Some((3, 9)));
    let partial = partial::parse_recovering("1 m + x + m", "m");
    assert_eq!((partial.value, partial.errors.len()), (Some(1), 2));
    assert_eq!(partial::parse_steps("..", "m").ok(), Some(1));
    assert!(ANALYSIS.is_slr1());
}
