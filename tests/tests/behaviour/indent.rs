//! `indent`.

use ll1::ErrorKind;
use ll1_tests::Random;

use crate::backends::on_both;

/// A random outline: its text, and what `parse` makes of it.
fn outline(random: &mut Random, indentation: &str, text: &mut String) -> String {
    let mut items = Vec::new();
    for _ in 0..=random.below(3) {
        let line_end = *random.pick(&["\n", "\r\n", "\r", " # c\n", "\n\n \t\n", "\n   # c\n"]);
        *text += indentation;
        *text += *random.pick(&["a", "a (\n b\n\n)", "a \\\n", "a 'x\n y'"]);
        if indentation.len() < 6 && random.below(2) == 0 {
            *text += &format!(":{line_end}");
            let deeper = format!("{indentation}{}", random.pick(&[" ", "  ", "\t"]));
            items.push(format!("a{}", outline(random, &deeper, text)));
        } else {
            *text += line_end;
            items.push("a".to_owned());
        }
    }
    format!("[{}]", items.join(" "))
}

on_both! {
    blocks {
        indent NEWLINE INDENT DEDENT outside "(" ")";
        skip r"[ \t]+";
        skip r"#[^\r\n]*";
        skip r"\\\n";
        token NAME = "[a-z]+";
        token STRING = "'[^']*'";

        File -> Items?;
        pub Items: String -> items:Item+ => format!("[{}]", items.join(" "));
        Item: String -> n:NAME Words body:(NEWLINE => String::new() | ":" NEWLINE INDENT i:Items DEDENT => i) => format!("{n}{body}");
        pub Words -> (NAME | STRING | "(" Words ")")*;
    }

    #[test]
    fn blocks_follow_the_indentation() {
        let mut random = Random(11);
        for _ in 0..200 {
            let mut text = String::from(*random.pick(&["", "\u{feff}", "\n  \n"]));
            let expected = outline(&mut random, "", &mut text);
            assert_eq!(parse_items(&text).as_ref(), Ok(&expected), "{text:?}");
            let recovered = recover(&text);
            assert!(recovered.errors.is_empty(), "{text:?}");
            assert_eq!(String::from_iter(recovered.tree.tokens().map(|token| token.text())), text);
        }
    }

    #[test]
    fn the_end_of_input_ends_the_line_and_the_blocks() {
        assert_eq!(parse_items("a:\n b:\n  c").unwrap(), "[a[b[c]]]");
        assert_eq!(parse_items("a:\n b\n   ").unwrap(), "[a[b]]");
        assert!(parse("").is_ok() && parse(" # c\n\n").is_ok());
        for text in ["a:", "a:\n b:\n", "a (b\n"] {
            assert!(parse(text).unwrap_err().is_incomplete(), "{text:?}");
        }
    }

    #[test]
    fn an_entry_without_lines_needs_no_line_end() {
        assert!(parse_words("  a (b)\n c\n").is_ok());
    }

    #[test]
    fn bad_indentation_says_so() {
        for (text, words) in [("a:\n    b\n  c\n  d\n    e", "matches no block"), ("a:\n\tb\n        c\n        d", "tabs and spaces")] {
            let error = parse(text).unwrap_err();
            assert_eq!((error.kind(), error.line()), (ErrorKind::Lexical, 3));
            assert!(error.message().contains(words), "{error}");
            assert_eq!(recover(text).errors.len(), 1, "{text:?}");
        }
    }

    #[test]
    fn one_slip_is_one_error() {
        for text in ["a\n  b\n  c\nd\n", "a:\nb\nc\n", "a:\n  b (c\n  d:\n    e\nf\n", "a:\n  b)\n  c\nd\n", "  a\nb\n"] {
            let errors = recover(text).errors;
            assert_eq!(errors.len(), 1, "{text:?} {errors:#?}");
        }
    }

    #[test]
    fn sentences_are_laid_out() {
        let sentences: Vec<_> = GRAMMAR.sentences(3, 30).take(50).collect();
        assert!(sentences.iter().any(|sentence| sentence.text().contains("\n        ")));
        for sentence in sentences {
            assert!(parse(sentence.text()).is_ok(), "{sentence}");
        }
    }
}

on_both! {
    with_modes {
        indent NL IN OUT outside "[" "]";
        token KEY = "[a-z]+";
        contextual token VALUE = r"[^\r\n\[]+";

        Map: Vec<&'input str> -> entries:Entry+ => entries.concat();
        Entry: Vec<&'input str>
            -> &(KEY ":" NL IN) KEY ":" NL IN map:Map OUT => map
             | KEY ":" values:(v:VALUE => vec![v] | "[" KEY* "]" | () => vec![]) NL => values;
    }

    #[test]
    fn a_guard_looks_across_the_layout_and_leaves_it_as_it_was() {
        let text = "a:\nb:\n  c: x: y\n  d: [e\nf]\ng: 1 2";
        assert_eq!(parse(text).unwrap(), ["x: y", "e", "f", "1 2"]);
        assert!(recover(text).errors.is_empty());
    }
}
