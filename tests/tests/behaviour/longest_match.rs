//! The generated lexer and the one that reads tables, against a naive one, on random text.

use ll1::{Error, ErrorKind, Recovered};
use ll1_tests::Random;
use ll1_tests::munch::{Munch, Piece};

type Parse = fn(&str, &mut Vec<Piece>) -> Result<(), Error>;

fn compare(munch: &Munch, parse: Parse, recover: fn(&str) -> Recovered<'_>, fragments: &[&str]) {
    let mut random = Random(fragments.len() as u64);
    let mut whole = 0;
    for _ in 0..400 {
        let mut input = String::new();
        for _ in 0..random.below(12) {
            // Long runs reach the code that reads whole words, and that which remembers failures.
            let times = *random.pick(&[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 3, 9, 70]);
            input += &random.pick(fragments).repeat(times);
        }
        let (mut expected, bad) = munch.pieces(&input);
        whole += usize::from(bad.is_none() && expected.len() > 1);

        let Recovered { tree, errors, .. } = recover(&input);
        let read =
            tree.tokens().filter(|t| !t.is_missing() && t.span().start < bad.unwrap_or(usize::MAX));
        let read =
            read.map(|t| (t.terminal().map_or(Munch::TRIVIA.into(), |t| t.to_string()), t.span()));
        let named = expected
            .iter()
            .map(|(name, span)| (name.trim_end_matches('i').to_owned(), span.clone()));
        assert_eq!(Vec::from_iter(read), Vec::from_iter(named), "by tables: {input:?}");
        assert_eq!(errors.first().map(|error| error.span().start), bad, "{input:?}");

        let mut found = Vec::new();
        let error = parse(&input, &mut found).err();
        expected.retain(|piece| piece.0 != Munch::TRIVIA);
        assert_eq!(found, expected, "by code: {input:?}");
        let error = error.map(|error| (error.kind(), error.span().start));
        assert_eq!(error, bad.map(|at| (ErrorKind::Lexical, at)), "{input:?}");
    }
    assert!(whole >= 10, "only {whole} inputs have several tokens and no error");
}

/// Literals that ignore case come after the others, as they do in a tie.
macro_rules! lexer {
    ($test:ident: $($literal:literal)*; $($name:ident = $pattern:tt)*; $(skip $skip:tt)+; $fragments:expr) => {
        #[test]
        #[allow(deprecated, reason = "some literals differ only in their `i`")]
        fn $test() {
            ll1::grammar! {
                $(token $name = $pattern;)*
                $(skip $skip;)+
                context found: &mut Vec<Piece>;
                All: () -> Any* => ();
                Any: () ->
                    $(at@$literal => found.push((stringify!($literal), at)) |)*
                    $(at@$name => found.push((stringify!($name), at)))|*;
            }
            let mut munch = Munch::default();
            $(munch.literal(stringify!($literal));)*
            $(munch.pattern(stringify!($name), $pattern);)*
            $(munch.pattern(Munch::TRIVIA, $skip);)+
            compare(&munch, |input, found| parse(input, found), |input| recover(input), &$fragments);
        }
    };
}

lexer! { tokens_with_first_bytes_of_their_own:
    "[" "]" "true" "false_and_then_some";
    STRING = r#""([^"\\\x00-\x1f]|\\(["\\n]|u[0-9a-f]{4}))*""#
    NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    skip r"[ \t\r\n]+";
    ["[", "]", "true", "false_and_then_some", "tru", "\"", "\"é€𝄞 x\"", r#""\u00e9\n""#, "\\", "0", "17",
     "-1", ".", ".5", "e+", "e3", " ", "\n", "\n  ", "\t"]
}

lexer! { keywords_among_names:
    "if" "in" "int" "interface" "interfaces" "interfaced" "ünï" "if!" "IF" "select"i "if"i "a_long_keyword"i;
    NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    skip r"\s+";
    ["if ", "in", "t", "erface", "interface", "s", "d", "ünï", "if!", "IF", "iF", "SeLeCt", "ſelect",
     "A_long_KEYword", "a_long_keywore", "a\x7flong_keyword", "_", "9", "変", " ", " ", " ", "\u{a0}", "\u{2028}"]
}

lexer! { operators_and_comments:
    "/" "*" "/=" "." ".." "..." "<" "<<=" "-->";
    FLOAT = r"[0-9]+\.[0-9]+|\.[0-9]+" INTEGER = r"[0-9](_?[0-9])*" DOC = r"///[^\n]*";
    skip r"[ \n]+" skip r"//[^\n]*" skip r"/\*([^*]|\*+[^*/])*\*+/";
    ["/", "*", "/*", "/* ", "*/", "//", "/=", ".", "<", "<<=", "-->", "1", "1_2", " ", "\n", "//é\n"]
}

lexer! { falling_far_back:
    "a" "b" "c";
    AB = r"a+b" ABC = r"(ab)+c" EVEN = r"c(cc)*d";
    skip " ";
    ["a", "b", "c", "ab", "cd", " "]
}

lexer! { cycles_with_several_entries:
    "_";
    DIGITS = r"[0-9_]*[0-9]" MIXED = r"(xy|yx)+|y(xy)*z" TAIL = r"[pq]*p[pq]{2}|p|q";
    skip r" +";
    ["_", "1", "x", "y", "xy", "yx", "yz", "p", "q", " "]
}

lexer! { too_many_states_for_code:
    "(" "b";
    LATE = r"a[ab]*a[ab]{8}" A = r"a+" WORD = r"[x-z]+";
    skip r" ";
    ["a", "b", "ab", "(", "x", "zy", " "]
}

lexer! { trivia_that_is_not_blank_by_itself:
    "#!" "rem";
    ARROW = r" +>" WORD = r"[a-q]+";
    skip r"[ \x0c]+" skip r"\r?\n" skip r"#[^\n]*" skip r"r[a-z]*" skip r"~[~a]*";
    [" ", "\x0c", " >", "\r\n", "\n", "\r", "#", "#!", "rem", "r", "a", "~"]
}

lexer! { characters_beyond_ascii:
    "→" "→→" "é" "≤";
    CHAR = r"'[^']'" GREEK = r"\p{Greek}+" WIDE = r"@[^\x00-\x7f]+" ANY = r"(?s)%.{1,3}" UPPER = r"\p{Lu}[acegikmoq]*";
    skip r"[ \u{3000}]";
    ["→", "é", "≤", "'é'", "'𝄞'", "'a'", "'", "λ", "Ω", "@€", "%", "É", "Ace", "\u{10ffff}", " ", "\u{3000}"]
}
