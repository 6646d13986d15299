//! `#[prefix]`.

use ll1_tests::Random;
use ll1_tests::earley::Cfg;

use crate::backends::on_both;

on_both! { sums {
    token NUM: i64 = "[0-9]+";
    token STRING = r#""[^"]*""#;
    #[prefix]
    Sum: i64 -> first:Atom rest:("+" Atom)* => first + rest.iter().sum::<i64>();
    Atom: i64 -> NUM | "(" Sum ")";
    #[prefix]
    pub Strings -> STRING* End;
    End -> ();
}
#[test]
fn it_gives_the_end_of_the_last_token() {
    assert_eq!(parse_prefix(" 1 + 2  ) rest").unwrap(), (3, 6));
    assert_eq!(parse_prefix("1 + 2").unwrap(), (3, 5));
    assert_eq!(parse_prefix("1 §").unwrap(), (1, 1));
    assert_eq!(parse_prefix("1 + §").unwrap_err().span().start, 4);
    assert!(parse("1 §").is_err());
}

#[test]
fn what_only_starts_like_a_token_is_left() {
    let (tree, end) = parse_strings_prefix(r#""a" "b"  "c"#).unwrap();
    assert_eq!(end, 7);
    assert_eq!(tree, parse_strings(r#""a" "b""#).unwrap());
    assert_eq!(parse_strings_prefix("  §").unwrap().0, parse_strings("").unwrap());
}

#[test]
fn it_takes_the_longest_start_of_a_sentence() {
    let reference = Cfg::new("S -> A | S + A ; A -> 1 | ( S )");
    let random = &mut Random(2);
    let mut accepted = 0;
    for _ in 0..2_000 {
        let words: Vec<_> = (0..random.below(8)).map(|_| *random.pick(&["1", "1", "+", "(", ")", "?"])).collect();
        let is_viable = |&length: &usize| {
            reference.accepts(&words[..length]) || !reference.continuations(&words[..length]).is_empty()
        };
        let length = (0..=words.len()).take_while(is_viable).last().unwrap();
        let end = reference.accepts(&words[..length]).then(|| 2 * length - 1);
        assert_eq!(parse_prefix(&words.join(" ")).ok().map(|parsed| parsed.1), end, "{words:?}");
        accepted += usize::from(end.is_some());
    }
    assert!(accepted > 200);
}
}
