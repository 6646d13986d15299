//! The typed views of `mod ast`.

use ll1::{Missing, View};
use ll1_tests::Random;

mod textbook {
    use ast::{E, EPrimeKind, F, FKind, T, TPrimeKind};
    use ll1::Missing;

    ll1::grammar! {
        #![recovery(panic)]
        token id = "[0-9]";
        "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id"
    }

    pub fn sum(e: E) -> Result<u32, Missing> {
        let (mut total, mut rest) = (product(e.t())?, e.e_prime());
        while let EPrimeKind::Plus { t, e_prime } = rest.kind()? {
            (total, rest) = (total + product(t)?, e_prime);
        }
        Ok(total)
    }

    fn product(t: T) -> Result<u32, Missing> {
        let (mut total, mut rest) = (factor(t.f())?, t.t_prime());
        while let TPrimeKind::Star { f, t_prime } = rest.kind()? {
            (total, rest) = (total * factor(f)?, t_prime);
        }
        Ok(total)
    }

    fn factor(f: F) -> Result<u32, Missing> {
        match f.kind()? {
            FKind::Paren(e) => sum(e),
            FKind::Id(id) => Ok(id.text().bytes().map(|digit| u32::from(digit - b'0')).sum()),
        }
    }
}

#[test]
fn evaluates_the_textbook_grammar() {
    assert_eq!(textbook::sum(textbook::parse("2 + 3 * (4 + 1) * 2").unwrap().view()), Ok(32));
}

#[test]
fn shows_what_is_missing() {
    let tree = textbook::recover("2 * + 3").tree;
    let missing = textbook::sum(tree.view()).unwrap_err();
    assert_eq!((missing.name(), missing.span()), ("F", 3..3));

    // The parts of a missing node are missing too.
    let tree = textbook::recover("").tree;
    let f = tree.view::<textbook::ast::E>().t().f();
    assert!(f.is_missing() && f.kind().is_err());
    assert_eq!((f.to_string(), f.text(), f.children().count()), ("(MISSING F)".to_owned(), "", 0));
}

#[test]
fn a_view_of_another_rule_is_missing() {
    let tree = textbook::parse("1").unwrap();
    assert!(textbook::ast::F::cast(tree.root()).is_none());
    assert!(tree.view::<textbook::ast::F>().is_missing());
}

#[test]
fn follows_the_grammar_as_written() {
    ll1::grammar! {
        token N = "[0-9]+";
        #[precedence(left "+" "-"; prefix "-"; right "^")]
        Expr -> #[name(Add)] left:Expr "+" right:Expr | Expr "-" Expr | "-" Expr | Expr "^" Expr | N;
    }
    fn show(expr: ast::Expr) -> Result<String, Missing> {
        Ok(match expr.kind()? {
            ast::ExprKind::Add { left, right } => format!("({}+{})", show(left)?, show(right)?),
            ast::ExprKind::ExprMinus { expr1: a, expr2: b } => {
                format!("({}-{})", show(a)?, show(b)?)
            }
            ast::ExprKind::Caret { expr1: a, expr2: b } => format!("({}^{})", show(a)?, show(b)?),
            ast::ExprKind::Minus(operand) => format!("(-{})", show(operand)?),
            ast::ExprKind::N(n) => n.to_string(),
        })
    }
    assert_eq!(show(parse("1--2^3^4+5").unwrap().view()).unwrap(), "((1-(-(2^(3^4))))+5)");
}

/// One grammar twice: with views, and with actions that say what each binding should be.
macro_rules! both {
    ($test:ident, $words:expr, $($name:ident),+ : $($elements:tt)+) => {
        #[test]
        fn $test() {
            mod views {
                ll1::grammar! { token N = "[0-9]"; S -> $($elements)+; }
            }
            mod panicking {
                ll1::grammar! { #![recovery(panic)] token N = "[0-9]"; S -> $($elements)+; }
            }
            mod actions {
                ll1::grammar! {
                    token N = "[0-9]";
                    S: String -> $($elements)+ => format!("{:?}", ($($name,)+));
                }
            }
            let (mut random, mut valid) = (Random(7), 0);
            for _ in 0..1500 {
                let text = sentence(&mut random, &$words, |text| actions::parse(text).err());
                let tree = views::recover(&text).tree;
                let view: views::ast::S = tree.view();
                let seen = format!("{:?}", ($(view.$name(),)+));
                if let Ok(expected) = actions::parse(&text) {
                    assert_eq!(without_spans(&seen), expected, "{text}");
                    valid += 1;
                }
                if !view.is_missing() {
                    assert_eq!(seen.contains("MISSING"), tree.to_string().contains("MISSING N"), "{text}");
                }
                let tree = panicking::recover(&text).tree;
                let view: panicking::ast::S = tree.view();
                let seen = format!("{:?}", ($(view.$name(),)+));
                let numbers = tree.tokens().filter(|t| t.text().parse::<u8>().is_ok() && !t.is_skipped());
                numbers.for_each(|n| assert!(seen.contains(&format!("{n:?}")), "{text}: {seen}"));
            }
            assert!(valid > 100, "{valid}");
        }
    };
}

/// Mostly a prefix of a sentence. Each `N` is the next digit, so that no two are confused.
fn sentence(random: &mut Random, words: &[&str], error: fn(&str) -> Option<ll1::Error>) -> String {
    let mut text = String::new();
    for index in 0..random.below(24) {
        let longer =
            format!("{text}{}", random.pick(words).replace('N', &(index % 10).to_string()));
        let goes_on = error(&longer).is_none_or(|error| error.span().is_empty());
        if goes_on || random.below(12) == 0 {
            text = longer;
        }
    }
    text
}

fn without_spans(debug: &str) -> String {
    let is_span = |c: char| c.is_ascii_digit() || c == '.';
    debug.split('@').map(|piece| piece.trim_start_matches(is_span)).collect()
}

both!(options_of_one_kind, ["N", "a", "b", "c"], a, b, c, d:
    a:("a" N)? b:("b" N)? c:N d:N? "c"?);
both!(lists_of_one_kind, ["N", ",", ";", ":"], a, b, c:
    a:N* % "," ";" b:N+ %% "," c:(":" N*)*);
both!(bounded_lists, ["N", ",", ";", ":"], a, b, c, d:
    a:N{2} b:N{0,2} c:(";" N{1,3} %% ",")? d:(":" N{2,} % ",")?);
both!(nested_lists, ["N", ",", ";"], a:
    a:(N+ % ",")* %% ";");
both!(greedy_choices, ["N", ",", ";"], a, b, c, d:
    #[greedy] a:N? #[greedy] b:("," N)* c:("," N)? d:N*);
both!(guarded_choices, ["N", "N", "="], a, b, c:
    a:(&(N N "=") N)? b:N* c:("=" N)*);

#[test]
fn groups_become_enums_and_structs() {
    ll1::grammar! {
        token N = "[0-9]";
        Sum -> N rest:(op:("+" | "-") N)* ("!" | "?" N | ());
    }
    let tree = parse("1 + 2 - 3 ? 4").unwrap();
    let sum: ast::Sum = tree.view();
    let signed = sum.rest().map(|ast::SumRest { op, n }| match op {
        ast::SumRestOp::Plus(_) => format!("plus {n}"),
        ast::SumRestOp::Minus(sign) => format!("minus {n} at {}", sign.span().start),
    });
    assert_eq!(signed.collect::<Vec<_>>(), ["plus 2", "minus 3 at 6"]);
    assert!(matches!(sum.choice(), ast::SumChoice::Question(n) if n.text() == "4"));
    assert!(matches!(parse("1").unwrap().view::<ast::Sum>().choice(), ast::SumChoice::Empty));
}

#[test]
fn guards_tell_equal_children_apart() {
    ll1::grammar! {
        token NAME = "[a-zA-Z]+";
        soft "get"i "set" as NAME;
        S -> (&(("get"i | "set") NAME) mode:Word)? words:Word* ("!" "get"i "set")?;
        Word -> NAME;
    }
    let cases = [
        ("GET x", Some("GET"), 1),
        ("set x", Some("set"), 1),
        ("SET x", None, 2),
        ("get", None, 1),
    ];
    for (text, mode, words) in cases {
        let tree = parse(text).unwrap();
        let s: ast::S = tree.view();
        assert_eq!((s.mode().map(|word| word.text()), s.words().len()), (mode, words), "{text}");
    }
}

#[test]
fn awkward_names_never_clash() {
    ll1::grammar! {
        "<the start> -> E' EPrime type Self Option Result if-then if_then Clone Rest
         E' -> a
         EPrime -> b
         type -> c | + | ++ | Self
         Self -> d | self | 1
         Option -> e1 | Type
         Type -> TypeKind
         TypeKind -> t
         Result -> f
         if-then -> g
         if_then -> h
         Clone -> i"
        Rest -> r#fn:Parens<Result> Parens<"j"> name:"k" "crate"? Größe*;
        Parens<X> -> "(" X ")";
        Größe -> "l";
    }
    let tree = parse("a b ++ self t f g h i (f) (j) k crate l l").unwrap();
    let start: ast::TheStart = tree.view();
    let _: (ast::EPrime2, ast::EPrime) = (start.e_prime1(), start.e_prime2());
    assert!(matches!(start.r#type().kind(), Ok(ast::Type2Kind::PlusPlus(_))));
    assert!(matches!(start.self_().kind(), Ok(ast::Self_Kind::Self_(_))));
    assert!(
        matches!(start.option().kind(), Ok(ast::OptionKind::Type(ty)) if ty.type_kind().text() == "t")
    );
    assert_eq!((start.if_then1().text(), start.if_then2().text()), ("g", "h"));
    let rest = start.rest();
    let inner: ast::Result = rest.r#fn().result();
    assert_eq!((inner.text(), rest.parens_j().text(), rest.name().text()), ("f", "(j)", "k"));
    assert_eq!((rest.crate_().is_some(), rest.größes().len(), (*rest).name()), (true, 2, "Rest"));
}

#[test]
fn a_walk_through_a_missing_view_ends() {
    ll1::grammar! {
        S -> "=" Type;
        Type -> ("*" Type | "&" Pair | "(" ")" "!");
        Pair -> Type "," Type+ ";";
    }
    let tree = recover("=").tree;
    let ty = tree.view::<ast::S>().r#type();
    assert!(ty.is_missing());
    assert!(matches!(ty.choice(), ast::TypeChoice::Paren(token) if token.is_missing()));
    assert_eq!(tree.view::<ast::Pair>().types().len(), 1);
}
