//! `#[precedence]`, `#[greedy]` and soft keywords.

use crate::backends::on_both;
use crate::rewriting::agrees_with_earley;

on_both! { operators {
    token ID = r"[a-z]";
    #[precedence(
        right "?"; nonassoc "<" "=="; left "+" "-"; left "*"; prefix "-" "!"; right "^";
        postfix "!" "(" "."
    )]
    E: String
        -> c:E "?" a:E ":" b:E => format!("[{c}?{a}:{b}]")
         | a:E op:("<" | "==") b:E => format!("[{a}{op}{b}]")
         | a:E op:Arithmetic b:E => format!("[{a}{op}{b}]")
         | op:("-" | "!") a:E => format!("[{op}{a}]")
         | a:E "!" => format!("[{a}!]")
         | f:E "(" all:E* % "," ")" => format!("[{f}({})]", all.join(","))
         | a:at@E "." ID => format!("[{a}.{at:?} in {span:?}]")
         | "(" E ")"
         | n:ID => n.to_owned();
    Arithmetic: &'input str -> "+" | "-" | "*" | "^";
}
    #[test]
    fn levels_and_sides() {
        for (input, value) in [
            ("a - b - c * d", "[[a-b]-[c*d]]"),
            ("a ^ b ^ c", "[a^[b^c]]"),
            ("-a ^ b", "[-[a^b]]"),
            ("a ^ -b * c", "[[a^[-b]]*c]"),
            ("!a!(b, c + d)", "[![[a!](b,[c+d])]]"),
            ("a ? b ? c : d : e ? f : g", "[a?[b?c:d]:[e?f:g]]"),
            ("(a < b) == c + d", "[[a<b]==[c+d]]"),
            ("a + b() .c ", "[a+[[b()].4..7 in 4..10]]"),
        ] {
            assert_eq!(parse(input).unwrap(), value);
        }
    }

    #[test]
    fn a_nonassociative_operator_does_not_chain() {
        let error = parse("a ? b : c < -d == e").unwrap_err();
        assert_eq!(error.span(), 15..17);
        let mut expected: Vec<_> = error.expected().map(|terminal| terminal.to_string()).collect();
        expected.sort();
        assert_eq!(expected.concat().replace('"', ""), "!(*+-.?^end of input");
    }

    #[test]
    fn the_tree_has_the_written_nodes() {
        assert_eq!(
            recover("a - b * c").tree.to_string().replace('"', ""),
            "(E (E a) (Arithmetic -) (E (E b) (Arithmetic *) (E c)))"
        );
    }
}

on_both! { exact {
    #[precedence(left "+"; prefix "-"; right "^"; postfix "!")]
    E -> E Op E | "-" E | E "!" | "[" E "]" | "n";
    Op -> "+" | "^";
}
    #[test]
    fn sentences_and_errors_are_those_of_the_ambiguous_grammar() {
        let rules = "E -> E + E | E ^ E | - E | E ! | [ E ] | n";
        agrees_with_earley(rules, "+-^![]n", 6, |input| parse(input).err());
    }
}

#[test]
fn an_operand_costs_the_same_under_any_number_of_levels() {
    mod few {
        ll1::grammar! { #[precedence(left "+")] "E -> E + E | id" }
    }
    mod many {
        ll1::grammar! {
            #[precedence(left "+"; left "a"; right "b"; nonassoc "c"; left "d"; prefix "e"; postfix "f")]
            "E -> E + E | E a E | E b E | E c E | E d E | e E | E f | id"
        }
    }
    let moves = |trace: ll1::Trace| trace.to_string().lines().count();
    assert_eq!(moves(few::trace("id + id + id")), moves(many::trace("id + id + id")));
}

on_both! { several_words {
    #![rewrite]
    token ID = r"[a-z]";
    #[greedy]
    #[precedence(prefix "if"; right "="; left "and"; nonassoc "between"; left "+")]
    E: String
        -> "if" c:E "then" a:E => format!("[if {c} {a}]")
         | "if" c:E "then" a:E "else" b:E => format!("[if {c} {a} {b}]")
         | name:ID "=" a:E => format!("[{name}={a} {span:?}]")
         | a:E op:("and" | "+") b:E => format!("[{a} {op} {b}]")
         | a:E "between" low:E "and" high:E => format!("[{low}<{a}<{high}]")
         | name:ID => name.to_owned();
}
    #[test]
    fn inner_operands_end_where_a_reader_expects() {
        assert_eq!(parse("if a then if b then c else d + e").unwrap(), "[if a [if b c [d + e]]]");
        assert_eq!(parse("a between b + c and d and e").unwrap(), "[[[b + c]<a<d] and e]");
        assert_eq!(parse("a = b = c + d").unwrap(), "[a=[b=[c + d] 4..13] 0..13]");
    }
}

on_both! { dangling_else {
    #[greedy]
    #[rewrite]
    S -> "if" S | "if" S "else" S | "x";
    pub T -> "if" T #[greedy] ("else" T)? | "x";
}
    #[test]
    fn else_goes_to_the_nearest_if() {
        let tree = r#"(S "if" (S "if" (S "x") "else" (S "x")))"#;
        assert_eq!(parse("if if x else x").unwrap().to_string(), tree);
        assert_eq!(parse_t("if if x else x").unwrap().to_string(), tree.replace('S', "T"));
        assert!(parse("if if x else x else x").is_ok());
        assert!(parse("if x else x else x").is_err());
    }
}

on_both! { soft {
    #![rewrite]
    token ID = r"[a-z]+";
    soft "get" "from" as ID;
    S: String
        -> "get" name:ID => format!("getter {name}")
         | "import" all:Names "from" module:ID => format!("{all:?} of {module}")
         | "export" all:Names => format!("{all:?}")
         | a:S "," name:ID => format!("{a} and {name}");
    Names: Vec<&'input str> -> ID*;
}
    #[test]
    fn a_keyword_is_a_name_where_it_cannot_stand() {
        assert_eq!(parse("get get, from").unwrap(), "getter get and from");
        assert_eq!(parse("import a get from from").unwrap(), r#"["a", "get"] of from"#);
        assert_eq!(parse("export a from b").unwrap(), r#"["a", "from", "b"]"#);
    }
}

#[test]
fn an_operator_of_several_words_takes_the_level_of_the_first_that_is_listed() {
    ll1::grammar! {
        token ID = r"[a-z]";
        #[precedence(left "and"; prefix "not"; nonassoc "between")]
        E: String
            -> a:E "and" b:E => format!("[{a} and {b}]")
             | a:E not:"not"? "between" b:E "and" c:E => format!("[{b}<{}{a}<{c}]", not.map_or("", |_| "!"))
             | "not" a:E => format!("!{a}")
             | id:ID => id.to_owned();
    }
    assert_eq!(
        parse("x and a not between b and c and not y").unwrap(),
        "[[x and [b<!a<c]] and !y]"
    );
}
