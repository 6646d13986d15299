//! Left recursion and common prefixes: results follow the grammar as it was written.

use std::ops::Range;

use ll1::ErrorKind;
use ll1_tests::earley::{Cfg, Verdict};

use crate::backends::on_both;

/// Checks every string of up to `max_len` one-letter tokens against an Earley parser: whether it is
/// accepted, and else where it fails and what was expected there.
pub fn agrees_with_earley(
    rules: &str,
    letters: &str,
    max_len: usize,
    parse: fn(&str) -> Option<ll1::Error>,
) {
    let cfg = Cfg::new(rules);
    let mut inputs = vec![String::new()];
    while let Some(input) = inputs.pop() {
        let tokens: Vec<String> = input.chars().map(String::from).collect();
        match (cfg.recognise(&tokens), parse(&input)) {
            (Verdict::Accepted, None) => {}
            (Verdict::Rejected { at, expected }, Some(error)) => {
                assert_eq!(error.span().start, at, "{input}");
                let spell = |terminal: ll1::Terminal| {
                    terminal.to_string().replace('"', "").replace("end of input", "$")
                };
                assert_eq!(expected, error.expected().map(spell).collect(), "{input}");
                if at < input.len() {
                    continue;
                }
            }
            (verdict, error) => panic!("{input}: {verdict:?}, but {error:?}"),
        }
        if input.len() < max_len {
            inputs.extend(letters.chars().map(|letter| format!("{input}{letter}")));
        }
    }
}

macro_rules! textbook {
    ($($name:ident: $rules:literal over $letters:literal, $input:literal is $tree:literal;)*) => {$(
        on_both! { $name { #![rewrite] $rules }
            #[test]
            fn follows_the_written_grammar() {
                agrees_with_earley(&$rules.replace('ε', ""), $letters, 7, |input| parse(input).err());
                assert_eq!(parse($input).unwrap().to_string().replace('"', ""), $tree);
                assert_eq!(recover($input).tree.to_string().replace('"', ""), $tree);
            }
        }
    )*};
}

textbook! {
    prefix: "S -> x A y ; A -> * * | *" over "xy*", "x*y" is "(S x (A *) y)";
    direct: "E -> E + T | T ; T -> T * F | F ; F -> [ E ] | i" over "i+*[]",
        "i+i*i" is "(E (E (T (F i))) + (T (T (F i)) * (F i)))";
    indirect: "S -> Q c | c ; Q -> R b | b ; R -> S a | a" over "abc",
        "bcabc" is "(S (Q (R (S (Q b) c) a) b) c)";
    through_empty: "S -> A a | b ; A -> S d | ε" over "abd", "ada" is "(S (A (S (A) a) d) a)";
    lists: "S -> [ L ] | a ; L -> L , S | S" over "a,[]", "[a,a]" is "(S [ (L (L (S a)) , (S a)) ])";
    repeated: "S -> S A | A ; A -> a" over "a", "aa" is "(S (S (A a)) (A a))";
    juxtaposed: "E -> E + T | T ; T -> T F | F ; F -> F * | a | b" over "ab*+",
        "ab*" is "(E (T (T (F a)) (F (F b) *)))";
    not_slr: "S -> A a | b A c | d c | b d a ; A -> d" over "abcd", "bdc" is "(S b (A d) c)";
    not_lalr: "S -> A a | b A c | B c | b B a ; A -> d ; B -> d" over "abcd", "bda" is "(S b (B d) a)";
    reverse_polish: "S -> S S + | S S * | a" over "a+*", "aa+a*" is "(S (S (S a) (S a) +) (S a) *)";
    right_recursive: "S -> S [ L , ] | [ L ] ; L -> a | a , L" over "a,[]",
        "[a][a,a,]" is "(S (S [ (L a) ]) [ (L a , (L a)) , ])";
    late_end: "S -> A a b ; A -> a | ε" over "ab", "ab" is "(S (A) a b)";
}

on_both! { difference {
    token NUM = r"[0-9]+";
    #[rewrite]
    E: i64 -> a:E "-" b:T => a.checked_sub(b).ok_or("overflow")? | T;
    T: i64 -> n:NUM => n.parse()?;
    #[rewrite]
    pub Sum -> Sum "+" NUM | NUM;
    #[rewrite]
    pub Count: usize -> NUM "," n:Count => n + 1 | NUM => 1;
}
    #[test]
    fn values_lean_left() {
        assert_eq!(parse("8 - 3 - 2").unwrap(), 3);
    }

    #[test]
    fn a_failed_action_spans_its_left_operand() {
        let error = parse(" 0 - 2 - 9223372036854775807 - 1").unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..28));
    }

    #[test]
    fn rewritten_lists_are_no_nesting() {
        const N: usize = 100_000;
        assert_eq!(parse(&format!("0{}", "-1".repeat(N))).unwrap(), -100_000);
        assert_eq!(parse_sum(&format!("0{}", "+1".repeat(N))).unwrap().tokens().count(), 2 * N + 1);
        assert_eq!(parse_count(&format!("0{}", ",1".repeat(N))).unwrap(), N + 1);
    }
}

on_both! { trailing_comma {
    #![rewrite]
    token ID = r"[a-z]+";
    List: (Vec<&'input str>, Range<usize>, bool)
        -> first:ID rest:at@("," ID)* comma:","? => ([vec![first], rest].concat(), at, comma.is_some());
}
    #[test]
    fn the_loop_ends_before_the_last_comma() {
        assert_eq!(parse("a , b , c , ").unwrap(), (vec!["a", "b", "c"], 2..9, true));
        assert_eq!(parse("a , b").unwrap(), (vec!["a", "b"], 2..5, false));
        assert_eq!(parse("a,,").unwrap_err().to_string(), r#"1:3: expected ID or end of input, found ",""#);
    }
}

/// Notes that an action ran, and gives a value that cannot be copied.
pub fn note(log: &mut Vec<String>, what: &str, span: Range<usize>) -> String {
    log.push(format!("{what} {span:?}"));
    what.to_owned()
}

on_both! { statements {
    #![rewrite]
    context log: &mut Vec<String>;
    token ID = r"[a-z]+";
    Block: Vec<String> -> Stat*;
    Stat: String
        -> l:Label ":" => note(log, &format!("{l}:"), span)
         | vars:Var+ % "," "=" v:Prefix => note(log, &format!("{}={v}", vars.join(",")), span)
         | Call;
    Label: String -> n:ID => note(log, &n.to_uppercase(), span);
    Var: String -> n:ID => note(log, n, span) | p:Prefix "." n:ID => note(log, &format!("{p}.{n}"), span);
    #[greedy]
    Prefix: String -> Var | Call | "(" Prefix ")";
    Call: String -> p:Prefix "(" a:Prefix? ")" => note(log, &format!("{p}({})", a.unwrap_or_default()), span);
}
    #[test]
    fn only_the_chosen_actions_run_once_and_in_order() {
        let mut log = Vec::new();
        assert_eq!(parse("a : b(c) .d, e = f (g) h()", &mut log).unwrap(), ["A:", "b(c).d,e=f(g)", "h()"]);
        assert_eq!(
            log.join("; "),
            "A 0..1; A: 0..3; b 4..5; c 6..7; b(c) 4..8; b(c).d 4..11; e 13..14; f 17..18; \
             g 20..21; f(g) 17..22; b(c).d,e=f(g) 4..22; h 23..24; h() 23..26"
        );
    }

    #[test]
    fn errors_expect_what_the_written_grammar_allows() {
        let error = parse("a.b )", &mut Vec::new()).unwrap_err();
        let mut expected: Vec<_> = error.expected().map(|terminal| terminal.to_string()).collect();
        expected.sort();
        assert_eq!(expected.concat().replace('"', ""), "(,.=");
    }

    #[test]
    fn recovery_keeps_the_text_and_shows_no_helper() {
        for input in ["a.b c()", "a( = b", "a.b.", ") a, = b c:", "(a"] {
            let recovered = recover(input);
            assert!(!recovered.errors.is_empty(), "{input}");
            assert_eq!(recovered.tree.tokens().map(|token| token.text()).collect::<String>(), input);
            assert!(!recovered.tree.to_string().contains("rest of"), "{}", recovered.tree);
        }
    }
}

on_both! { inherited {
    #![rewrite]
    token DIGIT = r"[0-9]";
    Number: u32 -> "b" Digits(2) | "o" Digits(8);
    Digits(base: u32): u32
        -> high:Digits(base) low:DIGIT => high * base + u32::from_str_radix(low, base)?
         | () => 0;
}
    #[test]
    fn parameters_pass_through_left_recursion() {
        assert_eq!((parse("b101").unwrap(), parse("o17").unwrap()), (5, 15));
        assert_eq!(parse("b 12 1").unwrap_err().span(), 2..4);
    }
}

on_both! { optional_prefix {
    #![rewrite]
    token ID = r"[a-z]+";
    Sum: String -> left:(Sum "+")? name:Name => format!("({left:?} {name})");
    Name: String -> module:(ID ".")? name:ID => format!("{}{name}", module.map_or(0, |m| m.len()));
}
    #[test]
    fn a_copy_of_an_action_that_sees_only_none_knows_its_type() {
        assert_eq!(parse("ab.c + d").unwrap(), r#"(Some("(None 2c)") 0d)"#);
    }
}

on_both! { absent_groups {
    #![rewrite]
    context base: &u32;
    token N = r"[0-9]+";
    S: u32 -> Long | "a" => 0;
    Long: u32 -> sign:("-" => 7u32 | "+" => span.end.try_into()?)? all:(n:N => n.parse::<u32>()? + base)*
        "a" "x" => sign.map_or(1, |sign| sign.count_ones()) + all.iter().map(|n| n.pow(2)).sum::<u32>();
}
    #[test]
    fn have_a_type_in_every_copy_of_an_action() {
        assert_eq!(["a", "a x", "- a x", "+ 1 2 a x"].map(|text| parse(text, &1).unwrap()), [0, 1, 3, 14]);
    }
}

/// Each call of a left recursion has its own parameters, as it would in recursive descent.
mod changed_parameters {
    #[derive(Clone, Copy)]
    pub struct Counter(u32);

    impl Counter {
        fn bump(&mut self) -> u32 {
            self.0 += 10;
            self.0
        }
    }

    pub struct Unique(u32);

    impl Unique {
        fn get(&self) -> u32 {
            self.0
        }
    }

    ll1::grammar! {
        #![rewrite]

        Direct: u32 -> L(0);
        L(k: u32): u32 -> a:L(k) "," => { k += 1; a + k } | "x" => { k += 10; k };

        pub Operator: u32 -> E(Counter(0));
        #[precedence(left "+"; postfix ",")]
        E(c: Counter): u32
            -> a:E(c) "," => a + c.0
             | a:E(c) "+" b:E(c) => a + b + c.bump()
             | "x" => c.bump();

        pub Indirect: usize -> A(Vec::new(), 0);
        A(list: Vec<u8>, n: usize): usize
            -> b:B(list, n) "," => b + list.len() + n
             | "x" ("!" => list.push(1))* => list.len();
        B(list: Vec<u8>, n: usize): usize -> a:A(list, n) ";" => { n += 100; a + n };

        pub OnlyRead: u32 -> R(Unique(2));
        R(u: Unique): u32 -> a:R(u) "," => a + u.get() | "x" => u.get();
    }

    #[test]
    fn a_change_stays_in_its_call() {
        assert_eq!(parse("x , ,"), Ok(12));
        assert_eq!(parse_operator("x , + x + x"), Ok(50));
        assert_eq!(parse_indirect("x ! ! ; , ; ,"), Ok(202));
        assert_eq!(parse_only_read("x , ,"), Ok(6));
    }
}
