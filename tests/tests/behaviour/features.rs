//! Soft keywords, literals that ignore case, scanners, guards, generic rules and extern tokens, all
//! in one rewritten grammar, on both back ends and against an Earley recogniser.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

use ll1::{Error, ErrorKind, Missing};
use ll1_tests::Random;
use ll1_tests::earley::{Cfg, Verdict};

use crate::backends::on_both;

/// The same language, plain and ambiguous. `get` is a name anywhere but at the start of a statement.
const REFERENCE: &str = "
    Script -> Script Stat | ;
    Stat -> get List ';' | set Name = Expr ';' | Head ';' | Head ? ;
    Head -> Head Op Expr | - Expr | ( Expr ) | TEXT | NAME Suffixes | set Suffixes ;
    Expr -> Head | get Suffixes | Expr Op Expr ;
    Suffixes -> Suffixes . Name | Suffixes ( List ) | ;
    List -> Expr | List , Expr ;
    Name -> NAME | get | set ;
    Op -> + | ^";

/// Each terminal of the reference, and its spellings.
const WORDS: &[(&str, &[&str])] = &[
    ("get", &["get", "GET", "Get"]),
    ("NAME", &["x", "SET", "getter"]),
    ("TEXT", &["<>", "<a<b>;>"]),
];

/// Random texts with their verdicts. Most words are ones that can come next.
static CASES: LazyLock<Vec<(String, Verdict)>> = LazyLock::new(|| {
    let (cfg, mut random) = (Cfg::new(REFERENCE), Random(11));
    let all: Vec<_> = "get set NAME TEXT ; ? = + - ^ ( ) . ,".split(' ').collect();
    let mut cases = Vec::new();
    for _ in 0..60 {
        let (mut terminals, mut text) = (Vec::new(), String::new());
        for _ in 0..60 {
            let terminal = *random.pick(&all);
            let spellings = WORDS.iter().find(|word| word.0 == terminal);
            let longer = format!("{text}{} ", spellings.map_or(terminal, |s| *random.pick(s.1)));
            terminals.push(terminal);
            let verdict = cfg.recognise(&terminals);
            if matches!(verdict, Verdict::Rejected { at, .. } if at < terminals.len()) {
                terminals.pop();
            } else {
                text.clone_from(&longer);
            }
            cases.push((longer, verdict));
            if terminals.len() > 9 {
                break;
            }
        }
    }
    cases
});

fn verdict(text: &str, error: Option<&Error>) -> Verdict {
    let Some(error) = error else { return Verdict::Accepted };
    let name = |t: ll1::Terminal| if t.is_end() { "$" } else { t.literal().unwrap_or(t.name()) };
    let expected: BTreeSet<_> = error.expected().map(|t| name(t).to_owned()).collect();
    Verdict::Rejected { at: text[..error.span().start].split_whitespace().count(), expected }
}

/// Angle brackets that nest. A `!` after the first asks for a length that no token can have.
fn angles(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [_, b'!', b'0', ..] => return Some(0),
        [_, b'!', b'9', ..] => return Some(text.len() + 1),
        [_, b'!', ..] => return Some(3),
        _ => {}
    }
    let mut depth = 0;
    let is_last = |byte: u8| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    };
    Some(text.bytes().position(is_last)? + 1)
}

struct Word<'a>(&'a str);

fn words(text: &str) -> impl Iterator<Item = (Word<'_>, Range<usize>)> {
    text.split_whitespace().map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (Word(word), start..start + word.len())
    })
}

/// The grammar and its tests, for one lexer. `$lex` gives the arguments that follow the text.
macro_rules! language {
    ($name:ident, [$($lex:ident)?], { $($tokens:tt)* }) => {
        on_both! { $name {
            #![rewrite]
            $($tokens)*
            soft "get"i "set" as NAME;

            Script: String -> stats:Stat* => stats.concat();
            pub Whole -> Script;
            Stat: String
                -> "get"i items:List<Expr> ";" => format!("get{items:?}").replace('"', "")
                 | &("set" NAME "=") "set" name:NAME "=" value:Expr ";" => format!("{name}={value};")
                 | #[name(Show)] value:Expr ";" => format!("{value};")
                 | #[name(Ask)] value:Expr "?" => format!("{value}?");
            #[precedence(left "+"; prefix "-"; right "^")]
            Expr: String
                -> #[name(Binary)] a:Expr op:("+" | "^") b:Expr => format!("({a}{op}{b})")
                 | "-" a:Expr => format!("(-{a})")
                 | text:TEXT => text.to_owned()
                 | Parens<Expr>
                 | Path;
            Path: String
                -> name:NAME => name.to_owned()
                 | path:Path "." name:NAME => format!("({path}.{name})")
                 | #[name(Call)] path:Path list:Parens<List<Expr>> => format!("({path} {})", list.join(" "));
            List<X>: Vec<X> -> items:X+ % ",";
            Parens<X>: X -> "(" inner:X ")";
        }
            /// What the actions build, from the views. A missing rule ends only its own statement.
            fn show(tree: &ll1::Tree) -> String {
                let stats = tree.view::<ast::Whole>().script().stats();
                stats.map(|stat| show_stat(stat).unwrap_or_else(|_| "MISSING".to_owned())).collect()
            }

            fn show_stat(stat: ast::Stat) -> Result<String, Missing> {
                Ok(match stat.kind()? {
                    ast::StatKind::Get { items } => format!("get[{}]", show_list(items)?.join(", ")),
                    ast::StatKind::Set { name, value } => format!("{name}={};", show_expr(value)?),
                    ast::StatKind::Show { value } => format!("{};", show_expr(value)?),
                    ast::StatKind::Ask { value } => format!("{}?", show_expr(value)?),
                })
            }

            fn show_list(list: ast::ListExpr) -> Result<Vec<String>, Missing> {
                list.items().map(show_expr).collect()
            }

            fn show_expr(expr: ast::Expr) -> Result<String, Missing> {
                Ok(match expr.kind()? {
                    ast::ExprKind::Binary { a, op, b } => {
                        let (ast::ExprBinaryOp::Plus(op) | ast::ExprBinaryOp::Caret(op)) = op;
                        format!("({}{op}{})", show_expr(a)?, show_expr(b)?)
                    }
                    ast::ExprKind::Minus { a } => format!("(-{})", show_expr(a)?),
                    ast::ExprKind::Text { text } => text.to_string(),
                    ast::ExprKind::ParensExpr(parens) => show_expr(parens.inner())?,
                    ast::ExprKind::Path(path) => show_path(path)?,
                })
            }

            fn show_path(path: ast::Path) -> Result<String, Missing> {
                Ok(match path.kind()? {
                    ast::PathKind::Name { name } => name.to_string(),
                    ast::PathKind::Dot { path, name } => format!("({}.{name})", show_path(path)?),
                    ast::PathKind::Call { path, list } => {
                        format!("({} {})", show_path(path)?, show_list(list.inner())?.join(" "))
                    }
                })
            }

            #[test]
            fn actions_follow_the_grammar_as_written() {
                let cases = [
                    ("GeT get , - set ^ x + <<>> ;", "get[get, ((-(set^x))+<<>>)]"),
                    ("set get = set . set ( GET ) ;", "get=((set.set) GET);"),
                    ("set ( x , get ) ? set ; ( get ) ;", "(set x get)?set;get;"),
                ];
                for (text, value) in cases {
                    assert_eq!(parse(text $(, $lex(text))?).as_deref(), Ok(value));
                }
            }

            #[test]
            fn errors_agree_with_earley_and_views_with_actions() {
                let mut valid = 0;
                for (text, reference) in &*CASES {
                    let value = parse(text $(, $lex(text))?);
                    let tree = parse_whole(text $(, $lex(text))?);
                    let recovered = recover_whole(text $(, $lex(text))?);
                    for error in [value.as_ref().err(), tree.as_ref().err(), recovered.errors.first()] {
                        assert_eq!(verdict(text, error), *reference, "{text}");
                    }
                    if let (Ok(value), Ok(tree)) = (value, tree) {
                        assert_eq!((show(&tree), &tree), (value, &recovered.tree));
                        valid += 1;
                    }
                }
                assert!(valid > 30, "{valid}");
            }

            #[test]
            fn views_of_any_text_show_all_that_was_not_skipped() {
                let words: Vec<_> = "get GET set x y <> ; ; ? = + - ^ ( ) . , §".split(' ').collect();
                let (mut random, mut whole) = (Random(3), 0);
                for _ in 0..500 {
                    let text = Vec::from_iter((0..random.below(16)).map(|_| *random.pick(&words)));
                    let text = &text.join(" ");
                    let tree = recover_whole(text $(, $lex(text))?).tree;
                    assert_eq!(&String::from_iter(tree.tokens().map(|token| token.text())), text);
                    let shown = show(&tree);
                    let lacks_rule = tree.root().descendants().any(|node| node.is_missing());
                    assert!(lacks_rule || !shown.contains("MISSING"), "{text}: {shown}");
                    if !lacks_rule {
                        let kept = tree.tokens().filter(|token| !token.is_skipped());
                        let kept = String::from_iter(kept.map(|token| token.text()));
                        let leaves = |text: &str| String::from_iter(text.matches(['x', 'y', '<', '+']));
                        assert_eq!(leaves(&shown), leaves(&kept), "{text}");
                        whole += 1;
                    }
                }
                assert!(whole > 100, "{whole}");
            }

            #[test]
            fn a_soft_keyword_lies_in_the_tree_as_what_it_counts_as() {
                let text = "GET get ; set set = set ;";
                let tree = parse_whole(text $(, $lex(text))?).unwrap();
                let names = Vec::from_iter(tree.tokens().filter_map(|t| Some(t.terminal()?.name())));
                assert_eq!(names.join(" "), r#""get" NAME ";" "set" NAME "=" NAME ";""#);
            }
        }
    };
}

language!(built_in, [], {
    token NAME = "[a-zA-Z]+";
    token TEXT = "<" => angles;
});

language!(external, [words], {
    extern Word<'input>;
    token TEXT = Word(word) if word.starts_with('<');
    token NAME = Word(word) if word.starts_with(|c: char| c.is_ascii_alphabetic());
    token "get"i = Word(word) if word.eq_ignore_ascii_case("get");
    token "set" = Word("set"); token ";" = Word(";"); token "?" = Word("?"); token "=" = Word("=");
    token "," = Word(","); token "+" = Word("+"); token "-" = Word("-"); token "^" = Word("^");
    token "." = Word("."); token "(" = Word("("); token ")" = Word(")");
});

on_both! { lying_scanners {
    skip " +";
    skip r"\{" => |text| angles(&text.replacen('{', "<", 1));
    token TEXT = "<" => angles;
    Count: usize -> pairs:(&(TEXT "=") TEXT "=" => 1 | TEXT => 0)* => pairs.iter().sum();
    pub Whole -> Count;
}
    #[test]
    fn a_length_that_no_token_can_have_is_a_lexical_error() {
        assert_eq!(parse("<> = {<>> <<>> <!x ="), Ok(2));
        for bad in ["<!0", "<!9", "<!é", "<<>", "{!0", "{!9", "{!é", "{<>"] {
            let text = format!("<> = <> {bad}");
            let (error, recovered) = (parse(&text).unwrap_err(), recover(&text));
            let span = if bad == "{<>" { 8..text.len() } else { 8..9 };
            assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, span.clone()), "{bad}");
            assert_eq!(parse_whole(&text).unwrap_err(), error);
            assert_eq!(recovered.errors[0].span(), span);
            assert_eq!(String::from_iter(recovered.tree.tokens().map(|token| token.text())), text);
        }
    }
}
