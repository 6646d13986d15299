//! Actions, bindings, spans, parameters and the values of elements.

use std::error::Error as _;
use std::ops::Range;

use crate::backends::on_both;

/// No `Clone`, `Default` or `Debug`.
pub struct Bare(u32);

on_both! { inherited {
    token NUM = r"[0-9]+";
    Sum: i64 -> first:Atom all:Rest(first) => all;
    Rest(acc: i64): i64
        -> "+" n:Atom all:Rest(acc + n) => all
         | "-" n:Atom all:Rest(acc - n) => all
         | () => acc;
    Atom: i64 -> n:NUM => n.parse()? | "(" Sum ")";
}
    #[test]
    fn parameters_carry_values_along() {
        assert_eq!(parse("8 - 3 - 2").unwrap(), 3);
        assert_eq!(parse("8 - (3 - (2 + 1)) + 4").unwrap(), 12);
    }

    #[test]
    fn a_failed_action_keeps_its_cause_and_span() {
        let error = parse("1 + 99999999999999999999 + 2").unwrap_err();
        assert_eq!((error.kind(), error.span()), (ll1::ErrorKind::Action, 4..24));
        assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    }
}

on_both! { defaults {
    token ID = r"[a-z]+";
    Start: &'input str -> "(" ID ")";
    pub Pair: (&str, &str) -> ID "=" ID;
    pub Sign: &'input str -> "+" | "-";
    pub Maybe: Option<&'input str> -> ID? ";";
    pub Pairs: Vec<(&'input str, Option<&'input str>)> -> (ID ("=" ID)?)* % ",";
    pub Trailing: Vec<&'input str> -> ID+ %% ",";
    pub Units: Vec<()> -> Untyped*;
    Untyped -> ID => 5;
}
    #[test]
    fn an_alternative_without_an_action_has_its_elements_value() {
        assert_eq!(parse("(a)").unwrap(), "a");
        assert_eq!(parse_pair("a = b").unwrap(), ("a", "b"));
        assert_eq!(parse_sign("-").unwrap(), "-");
        assert_eq!([parse_maybe("a;").unwrap(), parse_maybe(";").unwrap()], [Some("a"), None]);
        assert_eq!(parse_pairs("a=b, c").unwrap(), [("a", Some("b")), ("c", None)]);
        assert_eq!(parse_units("a b").unwrap().len(), 2);
    }

    #[test]
    fn only_a_doubled_percent_allows_a_trailing_separator() {
        assert_eq!(parse_pairs("").unwrap(), []);
        assert!(parse_pairs("a,").is_err());
        assert_eq!(parse_trailing("a, b,").unwrap(), ["a", "b"]);
        assert!(["", ",", "a,,"].iter().all(|input| parse_trailing(input).is_err()));
    }
}

on_both! { bounds {
    Between: usize -> all:"a"{2,4} => all.len();
    pub Exact: usize -> all:"a"{3} % "," => all.len();
    pub AtLeast: usize -> all:"a"{2,} %% "," => all.len();
    pub AtMost: usize -> all:("a" | "b"){0,2} %% "," => all.len();
    pub Separated: usize -> all:"a"{1,3} % "," => all.len();
}
    #[test]
    fn repetitions_keep_their_bounds() {
        for n in 0..6 {
            let (plain, commas) = ("a ".repeat(n), vec!["a"; n].join(","));
            let within = |range: Range<usize>| range.contains(&n).then_some(n);
            assert_eq!(parse(&plain).ok(), within(2..5));
            assert_eq!(parse_exact(&commas).ok(), within(3..4));
            assert_eq!(parse_at_least(&commas).ok(), within(2..9));
            assert_eq!(parse_at_most(&commas).ok(), within(0..3));
            assert_eq!(parse_separated(&commas).ok(), within(1..4));
            let trailing = commas + ",";
            assert_eq!(parse_at_least(&trailing).ok(), within(2..9));
            assert_eq!(parse_at_most(&trailing).ok(), within(1..3));
            assert_eq!(parse_separated(&trailing).ok(), None);
        }
    }
}

on_both! { spans {
    token ID = r"[a-z]+";
    Decl: Range<usize> -> Vis "fn" ID Ret => span;
    Vis -> "pub" | ();
    Ret -> "->" ID | ();
    pub Parts: [Range<usize>; 3] -> a@"pub"? name:b@ID c@("," ID)* => { assert_eq!(name.len(), b.len()); [a, b, c] };
}
    #[test]
    fn a_span_runs_from_the_first_token_to_the_last() {
        assert_eq!(parse("  fn f  ").unwrap(), 2..6);
        assert_eq!(parse(" pub fn f -> t ").unwrap(), 1..14);
        assert_eq!(parse_parts("pub ab , c ").unwrap(), [0..3, 4..6, 7..10]);
        assert_eq!(parse_parts(" ab ").unwrap(), [1..1, 1..3, 4..4]);
    }
}

on_both! { order {
    token ID = r"[a-z]+";
    context log: &mut Vec<String>;
    List -> "[" Item* "]" => log.push(format!("list {span:?}"));
    Item -> name:ID (":" kind:ID => log.push(format!("{name}:{kind}")))* => log.push(name.to_owned()) | List;
}
    #[test]
    fn actions_run_once_in_order_also_for_a_tree() {
        let mut log = Vec::new();
        let tree = parse("[a:x:y [b] c]", &mut log).unwrap();
        assert_eq!(log, ["a:x", "a:y", "a", "b", "list 7..10", "c", "list 0..13"]);
        assert_eq!(tree.root().span(), 0..13);
    }
}

on_both! { ownership {
    token NUM = r"[0-9]+";
    context seen: Vec<u32>;
    Top: (u32, Vec<u32>) -> n:Nested => (n.0, std::mem::take(&mut seen));
    // The group's type has no name, and must outlast the recursion.
    Nested: Bare
        -> "(" scale:("+" => vec![Bare(2)] | "-" => vec![Bare(3)]) a:Nested shift:(n:NUM => Bare(n.parse()?))? ";" b:Nested ")"
            => Bare(scale.first().map_or(0, |s| s.0) * a.0 + shift.as_ref().map_or(0, |s| s.0) + b.0)
         | n:NUM => { seen.push(n.parse()?); Bare(n.parse()?) };
}
    #[test]
    fn values_and_the_context_need_no_traits() {
        assert_eq!(parse("(+ (- 1 10; 2); 4)", vec![9]).unwrap(), (34, vec![9, 1, 2, 4]));
    }
}

on_both! { borrowing {
    token ID = r"[a-z]+";
    Names: Vec<String> -> all:(() => Vec::new()) Name(&mut all)* Tail(&mut all) => all;
    Name(all: &mut Vec<String>) -> name:ID Brackets => all.push(name.to_owned());
    Tail(all: &mut Vec<String>) -> "," Name(all) Tail(all) | ();
    Brackets -> ("(" Brackets ")")?;
    pub Swapped: (u8, u8) -> Swap(1, 2);
    Swap(a: u8, b: u8): (u8, u8) -> "!" Swap(b, a) | () => (a, b);
}
    #[test]
    fn a_parameter_may_borrow_from_its_caller() {
        assert_eq!(parse("a (()) b, c (), d").unwrap(), ["a", "b", "c", "d"]);
    }

    #[test]
    fn arguments_are_all_worked_out_before_any_is_passed() {
        assert_eq!([parse_swapped("!").unwrap(), parse_swapped("!!").unwrap()], [(2, 1), (1, 2)]);
    }
}

on_both! { generics {
    token NUM = r"[0-9]+";
    Rows: Vec<Vec<u8>> -> List<Parens<List<Number, ",">>, ";">;
    List<X, Separator>: Vec<X> -> X* % Separator;
    Parens<X>: X -> "(" X ")";
    Number: u8 -> n:NUM => n.parse()? | Parens<Number>;
    pub Text: &'input str -> Parens<NUM>;
}
    #[test]
    fn a_generic_rule_takes_its_arguments_type() {
        assert_eq!(parse("(1, ((2))); ()").unwrap(), [vec![1, 2], vec![]]);
        assert_eq!(parse_text("(07)").unwrap(), "07");
    }
}

on_both! { guards {
    token NAME = r"[a-z]+";
    Fields: Vec<&'static str> -> Field* % ",";
    Field: &'static str
        -> &(NAME "=" "=") NAME "=" "=" NAME => "test"
         | &(NAME ("=" | ":")) NAME ("=" | ":") NAME => "named"
         | NAME => "plain";
    pub Path: (usize, bool) -> steps:(&(NAME ".") NAME ".")+ NAME => (steps.len(), true) | "!" => (0, false);
}
    #[test]
    fn guards_are_tried_in_order() {
        assert_eq!(parse("a, b = c, d == e, f: g").unwrap(), ["plain", "named", "test", "named"]);
        assert_eq!(parse_path("a.b.c").unwrap(), (2, true));
        assert!(parse_path("a").is_err());
    }

    #[test]
    fn the_expected_set_takes_in_what_a_guard_looks_for() {
        let error = parse("a b").unwrap_err();
        let expected: Vec<_> = error.expected().map(|terminal| terminal.to_string()).collect();
        assert_eq!(expected, ["\",\"", "\"=\"", "\":\"", "end of input"]);
    }
}

#[test]
fn a_grammar_in_a_function_sees_its_items() {
    struct Local(usize);
    fn wrap(text: &str) -> Local {
        Local(text.len())
    }
    ll1::grammar! {
        token token = r"[a-z]+";
        skip: Local -> r#type:token => wrap(r#type);
        skip -> "-" => return Err("no name".into())
    }
    assert_eq!(parse("abc").unwrap().0, 3);
    assert_eq!(parse(" -").err().unwrap().to_string(), "1:2: no name");
}

on_both! { inferred_across_recursion {
    token N = r"[0-9]+";
    S: i64 -> first:T rest:("+" T)* => first + rest.len() as i64;
    T: i64 -> sign:("-" => -1 | () => 1) v:(n:N => n.parse::<i64>()? | "(" S ")") p:("^" n:N => n.parse()?)?
        => sign * v.pow(p.unwrap_or(1));
}
    #[test]
    fn the_types_of_groups_are_known_before_their_methods() {
        assert_eq!(parse("-(2+7+7)^2").unwrap(), -16);
    }
}

pub struct Scope<'a> {
    name: &'a str,
    parent: Option<&'a Scope<'a>>,
}

impl Scope<'_> {
    fn path(&self) -> String {
        self.parent.map_or(String::new(), Scope::path) + self.name
    }
}

on_both! { lent {
    #![max_depth(none)]
    token NAME = r"[a-z]";
    Paths: Vec<String> -> all:New Item(&mut all, &Scope { name: "/", parent: None })* => all;
    New: Vec<String> -> () => Vec::new();
    Item(out: &mut Vec<String>, scope: &Scope<'_>)
        -> "!" => out.push(scope.path())
         | name:NAME "(" Item(out, &Scope { name, parent: Some(scope) })* ")";
}
    #[test]
    fn recursive_rules_may_borrow_from_their_callers() {
        assert_eq!(parse("a(b(!) ! c(d(!))) !").unwrap(), ["/ab", "/a", "/acd", "/"]);
        assert_eq!(parse(&"a(".repeat(1_000_000)).unwrap_err().kind(), ll1::ErrorKind::TooDeep);
    }
}

on_both! { callback {
    context out: &mut impl FnMut(&str);
    token NAME = r"[a-z]";
    Item: () -> name:NAME => out(name) | "(" Item* ")" => out("end");
}
    #[test]
    fn the_context_may_be_generic() {
        let mut seen = String::new();
        parse("(a (b))", &mut |word| seen += word).unwrap();
        assert_eq!(seen, "abendend");
    }
}

on_both! { separators {
    skip " +";
    token NL = r"\n";
    token W = r"[a-z]";
    Lines: Vec<&'input str> -> W* %% NL+;
    pub Loose: Vec<&'input str> -> "[" W+ % ","? "]";
}
    #[test]
    fn take_the_operators_after_them() {
        assert_eq!(parse("a\n\nb\n\n").unwrap(), ["a", "b"]);
        assert_eq!(parse_loose("[a b, c]").unwrap(), ["a", "b", "c"]);
        assert!(parse("a b").is_err() && parse_loose("[]").is_err());
    }
}

macro_rules! many_fallible_actions {
    ($($letter:literal)*) => {
        ll1::grammar! {
            token N = r"[0-9]+";
            Item: (u8, &'input str, usize) -> "(" Item ")"
                $(| letter:$letter n:N => (n.parse()?, letter, span.end))*
                | '#' => return Err("a comment".into());
        }
    };
}

#[test]
fn actions_fail_alike_however_many_there_are() {
    many_fallible_actions!(
        'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' 'j' 'k' 'l' 'm' 'n' 'o' 'p' 'q' 'r' 's' 't' 'u' 'v' 'w'
        'A' 'B' 'C' 'D' 'E' 'F' 'G' 'H' 'I' 'J' 'K' 'L' 'M' 'N' 'O' 'P' 'Q' 'R' 'S' 'T' 'U' 'V' 'W'
        '+' '-' '*' '/' '<' '>' '=' '!' '?' '%' '&' '^' '~' '@' '$' ':' ';' ',' '.' '_' 'x' 'y' 'z'
    );
    assert_eq!(parse("(q 12)").unwrap(), (12, "q", 5));
    let error = parse("(q 256)").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ll1::ErrorKind::Action, 1..6));
    assert!(parse("#").unwrap_err().to_string().ends_with("a comment"));
}
