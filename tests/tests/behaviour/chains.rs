//! `#![max_chain]` bounds how high a value of boxes grows.

use ll1::ErrorKind;
use ll1_tests::Random;

use crate::backends::on_both;

#[derive(Debug)]
pub enum Expr {
    Leaf,
    Link(Vec<Expr>),
}

impl Expr {
    fn height(&self) -> usize {
        match self {
            Self::Leaf => 0,
            Self::Link(parts) => 1 + parts.iter().map(Self::height).max().unwrap_or(0),
        }
    }
}

fn expression(random: &mut Random, size: usize) -> String {
    match random.below(6) {
        _ if size == 0 => "x".into(),
        0 => format!("-{}", expression(random, size - 1)),
        1 => format!("({})!", expression(random, size - 1)),
        2 => format!("({})", expression(random, size - 1)),
        _ => {
            let left = random.below(size);
            let operator = random.pick(&["+", "^"]);
            format!("{}{operator}{}", expression(random, left), expression(random, size - 1 - left))
        }
    }
}

macro_rules! chains {
    ($name:ident $(#![$attribute:meta])?, $($tests:item)*) => {
        on_both! { $name {
            $(#![$attribute])?
            #![rewrite]
            #[precedence(left "+"; right "^"; prefix "-"; postfix "!")]
            #[fallback(Expr::Leaf)]
            Operators: Expr
                -> a:Operators ("+" | "^") b:Operators => Expr::Link(vec![a, b])
                 | "-" a:Operators => Expr::Link(vec![a])
                 | a:Operators "!" => Expr::Link(vec![a])
                 | "(" Operators ")"
                 | "x" => Expr::Leaf;
            pub Path: Expr -> left:Path "." "x" => Expr::Link(vec![left]) | "x" => Expr::Leaf;
            pub List: Vec<Expr> -> Operators* % ",";
        } $($tests)* }
    };
}

chains! { unlimited,
    #[test]
    fn the_limit_is_opt_in() {
        assert_eq!(parse(&["x"; 1_000].join("+")).unwrap().height(), 999);
    }
}

chains! { limited #![max_chain(6)],
    #[test]
    fn just_the_values_within_the_limit_are_built() {
        let random = &mut Random(3);
        let mut refused = 0;
        for _ in 0..1_000 {
            let text = expression(random, 14);
            let height = crate::chains::unlimited::table::parse(&text).unwrap().height();
            let wanted = if height <= 6 { Ok(height) } else { Err(ErrorKind::TooDeep) };
            assert_eq!(parse(&text).map(|value| value.height()).map_err(|error| error.kind()), wanted, "{text}");
            let partial = parse_recovering(&text);
            assert!(partial.value.unwrap().height() <= 6);
            assert_eq!(partial.errors.is_empty(), height <= 6, "{text}");
            refused += usize::from(height > 6);
        }
        assert!((200..800).contains(&refused), "{refused}");
    }

    #[test]
    fn left_recursion_counts_and_lists_do_not() {
        assert!(parse_path(&["x"; 7].join(".")).is_ok());
        assert_eq!(parse_path(&["x"; 8].join(".")).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(parse_list(&["x+x"; 1_000].join(",")).unwrap().len(), 1_000);
    }

    #[test]
    fn a_long_chain_before_an_error_overflows_nothing() {
        let text = "x+".repeat(200_000);
        assert_eq!(parse(&text).unwrap_err().kind(), ErrorKind::TooDeep);
        let kinds: Vec<_> = parse_recovering(&text).errors.iter().map(ll1::Error::kind).collect();
        assert_eq!(kinds, [ErrorKind::TooDeep, ErrorKind::Syntax]);
    }
}
