use super::*;

const SAMPLE: &str = include_str!("sample.txt");

fn errors(text: &str) -> Vec<String> {
    check(text.as_bytes(), Output::Quiet).err().unwrap_or_default()
}

/// How many statements each block has, from the first block to the last.
fn block_sizes(text: &str) -> Vec<usize> {
    use ll1::View;
    let tree = parse(text).unwrap();
    assert_eq!(String::from_iter(tree.tokens().map(|token| token.text())), text);
    tree.root().descendants().filter_map(ast::Block::cast).map(|b| b.statements().len()).collect()
}

#[test]
fn indentation_makes_blocks() {
    let windows = format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n"));
    let tabs = SAMPLE.replace("    ", "\t");
    for text in [SAMPLE, SAMPLE.trim_end(), &windows, &SAMPLE.replace('\n', "\r"), &tabs] {
        assert_eq!(block_sizes(text), [2, 1, 1], "{text:?}");
    }
    assert_eq!(block_sizes("if a:\n if b:\n  print c"), [1, 1]);
}

#[test]
fn errors_name_the_layout() {
    let cases = [
        ("if a:\nprint b", "2:1: expected an indented block, found \"print\""),
        ("if a:\n    b = 1\n  c = 2\n    d = 3", "3:3: this indentation matches no block"),
        ("if a:\n\tb = 1\n    c = 2", "3:5: this indentation mixes tabs and spaces"),
        ("a = 1 +\nb = 2", "1:8: expected an expression, found the end of the line"),
    ];
    for (text, start) in cases {
        let errors = errors(text);
        assert!(errors[0].starts_with(start), "{errors:?}");
    }
}

#[test]
fn reports_every_error() {
    let errors = errors(&SAMPLE.replace("10:", "10").replace("n + 1", "n $ 1"));
    let places: Vec<_> = errors.iter().map(|error| error.split(' ').next().unwrap()).collect();
    assert_eq!(places, ["4:13:", "11:11:"], "{errors:#?}");
}

#[test]
fn limits_nesting() {
    let blocks = |depth| {
        let heads = (0..depth).map(|n| format!("{}if a:\n", " ".repeat(n)));
        format!("{}{}b = 1", String::from_iter(heads), " ".repeat(depth))
    };
    let brackets = |depth| format!("a = {}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!([errors(&blocks(1000)), errors(&brackets(1000))].concat(), [""; 0]);
    let errors = errors(&brackets(20_000));
    assert!(errors.len() == 1 && errors[0].contains("nested too deeply"), "{errors:?}");
}
