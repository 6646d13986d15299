//! `#[fallback]` and `parse_recovering`, against a walk over the tree of `recover`.

use std::cell::Cell;
use std::rc::Rc;

use ll1::{Child, ErrorKind, Node};
use ll1_tests::Random;

use crate::backends::on_both;

/// Counts the values that are alive, and lists those that were made.
#[derive(Default)]
pub struct Census {
    alive: Rc<Cell<usize>>,
    made: Vec<String>,
}

/// It is neither `Copy` nor `Clone`.
pub struct Value(String, Rc<Cell<usize>>);

impl Census {
    fn make(&mut self, text: String) -> Value {
        self.alive.set(self.alive.get() + 1);
        self.made.push(text.clone());
        Value(text, self.alive.clone())
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        self.1.set(self.1.get() - 1);
    }
}

fn join(values: &[Value]) -> String {
    Vec::from_iter(values.iter().map(|value| &*value.0)).join(" ")
}

/// What the actions of `statements` make of a node, each noted in `made`.
fn evaluate(node: Node, made: &mut Vec<String>) -> Option<String> {
    let mut is_sound = !node.is_missing();
    let mut parts = Vec::new();
    for child in node.children() {
        match child {
            Child::Node(inner) if inner.is_error() => {}
            Child::Node(inner) => match evaluate(inner, made) {
                Some(part) => parts.push(part),
                None => is_sound = false,
            },
            Child::Token(token) => match token.terminal().map(|terminal| terminal.name()) {
                Some("NUM" | "NAME") if token.is_missing() => is_sound = false,
                Some("NUM") if token.text().parse::<u8>().is_err() => is_sound = false,
                Some("NUM" | "NAME") => parts.push(token.text().to_owned()),
                _ => {}
            },
        }
    }
    let fails = node.name() == "Let" && parts.first().is_some_and(|name| name == "bad");
    let value = match node.name() {
        name if is_sound && !fails => format!("{name}({})", parts.join(" ")),
        name @ ("Statement" | "List") => format!("{name}?"),
        _ => return None,
    };
    made.push(value.clone());
    Some(value)
}

const WORDS: &str = "let x bad = ; { } + * - ( ) [ ] , 1 2 300 §";

fn damaged(random: &mut Random) -> String {
    let text = "let x = 1 + 2 * - x ; { ( 1 ) ; [ 1 , [ ] , x + 2 ] ; { } } let x = [ 2 ] ;";
    let words: Vec<_> = WORDS.split(' ').collect();
    let mut tokens: Vec<_> = text.split(' ').collect();
    for _ in 0..random.below(6) {
        let at = random.below(tokens.len());
        match random.below(7) {
            0 | 1 => tokens.insert(at, words[random.below(words.len())]),
            2 | 3 => tokens[at] = words[random.below(words.len())],
            4 => tokens.truncate(at + 1),
            _ => tokens[at] = "",
        }
    }
    tokens.join(" ")
}

macro_rules! statements {
    ($name:ident $(#![$attribute:meta])?) => {
        on_both! { $name {
            $(#![$attribute])?
            context census: &mut Census;
            token NUM: u8 = "[0-9]+";
            token NAME = "[a-z]+";

            Program: Value -> all:Statement* => census.make(format!("Program({})", join(&all)));
            #[fallback(census.make("Statement?".into()))]
            Statement: Value
                -> inner:Let ";" => census.make(format!("Statement({})", inner.0))
                 | inner:Expr ";" => census.make(format!("Statement({})", inner.0))
                 | "{" all:Statement* "}" => census.make(format!("Statement({})", join(&all)));
            Let: Value -> "let" name:NAME "=" value:Expr => match name {
                "bad" => Err("a bad name")?,
                _ => census.make(format!("Let({name} {})", value.0)),
            };
            #[precedence(left "+"; left "*"; prefix "-")]
            Expr: Value
                -> a:Expr ("+" | "*") b:Expr => census.make(format!("Expr({} {})", a.0, b.0))
                 | "-" a:Expr => census.make(format!("Expr({})", a.0))
                 | "(" a:Expr ")" => census.make(format!("Expr({})", a.0))
                 | a:List => census.make(format!("Expr({})", a.0))
                 | n:NUM => census.make(format!("Expr({n})"))
                 | name:NAME => census.make(format!("Expr({name})"));
            #[fallback(census.make("List?".into()))]
            List: Value -> "[" all:Expr* % "," "]" => census.make(format!("List({})", join(&all)));
        }
        #[test]
        fn the_actions_run_once_each_on_the_repaired_input() {
            let random = &mut Random(1);
            let mut fallbacks = 0;
            for _ in 0..600 {
                let text = damaged(random);
                let mut census = Census::default();
                let partial = parse_recovering(&text, &mut census);
                let recovered = recover(&text);
                let mut made = Vec::new();
                let value = evaluate(recovered.tree.root(), &mut made);
                assert_eq!(census.made, made, "{text}");
                assert_eq!(partial.value.map(|value| value.0.clone()), value, "{text}");
                assert_eq!(census.alive.get(), 0, "{text}");

                assert!(partial.errors.is_sorted_by_key(|error| error.span().start), "{text}");
                let of_syntax = partial.errors.iter().filter(|error| error.kind() != ErrorKind::Action);
                let of_syntax: Vec<_> = of_syntax.map(ToString::to_string).collect();
                assert_eq!(of_syntax, Vec::from_iter(recovered.errors.iter().map(ToString::to_string)));

                let mut strict = Census::default();
                let is_valid = parse(&text, &mut strict).is_ok();
                assert_eq!(partial.errors.is_empty(), is_valid, "{text}");
                assert!(!is_valid || strict.made == made, "{text}");
                fallbacks += usize::from(made.iter().any(|value| value.contains('?')));
            }
            assert!(fallbacks > 100, "{fallbacks}");
        }

        #[test]
        fn errors_past_the_limit_still_give_a_value() {
            let text = "let x = ; 300 ; bad bad ) ;".repeat(2_000) + "let x = 1 ;";
            let mut census = Census::default();
            let partial = parse_recovering(&text, &mut census);
            assert_eq!(partial.errors.len(), ll1::Recovered::MAX_ERRORS);
            assert!(partial.value.unwrap().0.ends_with("Statement(Let(x Expr(1))))"));
            assert_eq!(census.alive.get(), 0);
        }

        #[test]
        fn deep_nesting_is_an_error() {
            for tail in [String::new(), "}".repeat(100_000)] {
                let partial = parse_recovering(&("{".repeat(100_000) + &tail), &mut Census::default());
                assert!(partial.value.is_none());
                assert_eq!(partial.errors[0].kind(), ErrorKind::TooDeep);
            }
        }
        }
    };
}

statements!(repair);
statements!(panic_mode #![recovery(panic)]);

on_both! { bytes {
    token NUM = "[0-9]+";
    List: Vec<u8> -> "[" Byte* % "," "]";
    #[fallback(0)]
    Byte: u8 -> n:NUM => n.parse()?;
    pub Pair: (u8, u8) -> "(" a:Byte "," b:NUM ")" => (a, b.parse()?);
    pub Loose -> Byte*;
}
#[test]
fn one_call_gives_the_errors_of_syntax_and_of_actions() {
    let partial = parse_recovering("[300, 400 5]");
    assert_eq!(partial.value, Some(vec![0, 0, 5]));
    let errors: Vec<_> = partial.errors.iter().map(|error| (error.kind(), error.span())).collect();
    assert_eq!(errors[..2], [(ErrorKind::Action, 1..4), (ErrorKind::Action, 6..9)]);
    assert_eq!((errors.len(), &errors[2].1), (3, &(10..11)));
}

#[test]
fn with_no_fallback_around_it_there_is_no_value() {
    assert_eq!(parse_pair_recovering("(300, 1").value, Some((0, 1)));
    let partial = parse_pair_recovering("(300, 400");
    assert_eq!((partial.value, partial.errors.len()), (None, 3));
}

#[test]
fn an_entry_without_a_type_gives_its_tree() {
    let partial = parse_loose_recovering("1 300 , 2");
    assert_eq!(partial.value, Some(recover_loose("1 300 , 2").tree));
    assert_eq!(partial.errors.len(), 2);
}
}

on_both! { spans {
    #![reports(errors)]
    #![ast]
    token NUM: u32 = "[0-9]+";
    token NAME = "[a-z]+";
    All: Vec<String> -> Item*;
    #[fallback(format!("{span:?}"))]
    Item: String
        -> a:NUM "/" b:at@NUM ";" => a.checked_div(b).ok_or(ll1::ErrorAt::new(at, "by zero"))?.to_string()
         | "warn" NAME ";" => { errors.add(span, "a warning"); "warned".into() }
         | "far" => Err(ll1::ErrorAt::new(usize::MAX - 1..usize::MAX, "nowhere"))?
         | "sign" sign:("+" | "-") ";" => sign.into();
}
#[test]
fn a_fallback_sees_its_span() {
    assert_eq!(parse_recovering("6/2; 1/0; 4/;").value.unwrap(), ["3", "5..9", "10..13"]);
}

#[test]
fn an_action_fails_at_a_span_of_its_own() {
    assert_eq!(parse("1 / 0;").unwrap_err().span(), 4..5);
    assert_eq!(parse_recovering("1 / 0;").errors[0].to_string(), "1:5: by zero");
    assert_eq!(parse("far").unwrap_err().span(), 3..3);
}

#[test]
fn an_action_reports_and_carries_on() {
    let partial = parse_recovering("warn a; warn b;");
    assert_eq!(partial.value.unwrap(), ["warned", "warned"]);
    assert_eq!(Vec::from_iter(partial.errors.iter().map(ll1::Error::span)), [0..7, 8..15]);
    assert_eq!(parse("warn a; warn b;").unwrap_err().to_string(), "1:1: a warning");
}

#[test]
fn a_made_up_token_is_good_unless_its_text_is_needed() {
    assert_eq!(parse_recovering("sign ;").value.unwrap(), ["+"]);
    assert_eq!(parse_recovering("warn ;").value.unwrap(), ["warned"]);
}

#[test]
fn a_grammar_with_types_can_have_views() {
    let tree = recover("1/2; 3/; 4/5;").tree;
    assert_eq!(tree.view::<ast::All>().items().count(), 3);
}
}

on_both! { rewritten {
    #![rewrite]
    token NAME = "[a-z]+";
    Program: Vec<String> -> Statement(1)*;
    #[fallback("?".into())]
    Statement(depth: usize): String
        -> path:Path "=" value:Path ";" => format!("{depth}: {path} = {value}")
         | path:Path "(" all:(p:Path => p.to_uppercase())* % "," ")" ";" => format!("{depth}: {path}{all:?}")
         | "{" all:Statement(depth + 1)* "}" => all.join(", ")
         | "with" name:NAME all:Scoped(&name.to_uppercase()) => all;
    Scoped(scope: &str): String -> "[" all:(n:NAME => format!("{scope}.{n}"))* "]" => all.join(" ");
    Path: String -> left:Path "." name:NAME => format!("{left}/{name}") | name:NAME => name.into();
}
#[test]
fn rewrites_groups_and_parameters() {
    let text = "a.b = c; { f(x.y, z); } with s [a b]";
    let value = ["1: a/b = c", r#"2: f["X/Y", "Z"]"#, "S.a S.b"];
    assert_eq!(parse(text).unwrap(), value);
    assert_eq!(parse_recovering(text).value.unwrap(), value);
    assert_eq!(parse_recovering(&text.replace(')', "")).value.unwrap(), value);
    assert_eq!(parse_recovering("a. = c; with [a] b = c;").value.unwrap()[1..], ["?", "1: b = c"]);
}
}

#[derive(Debug)]
pub enum Token {
    Word(String),
    Comma,
}

on_both! { outside {
    extern Token;
    token WORD: String = Token::Word(text) => text;
    token "," = Token::Comma;
    All: Vec<String> -> Pair* % ",";
    #[fallback("?".into())]
    Pair: String -> a:WORD b:WORD => a + &b;
}
#[test]
fn extern_tokens_keep_their_values() {
    let run = |text: &str| {
        let tokens = text.char_indices().map(|(at, c)| {
            (if c == ',' { Token::Comma } else { Token::Word(c.into()) }, at..at + 1)
        });
        parse_recovering(text, tokens).value.unwrap()
    };
    assert_eq!(run("ab,cd"), ["ab", "cd"]);
    assert_eq!(run("ab,,cdef,g"), ["ab", "cd", "ef", "?"]);
}
}
