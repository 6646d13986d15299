//! Prints the sets and the table of the textbooks' expression grammar, and the tree of a sentence:
//! `cargo run --example textbook -- "id * id + id"`.

use std::process::ExitCode;

ll1::grammar!(
    "
    E  -> T E';
    E' -> + T E' | ε;
    T  -> F T';
    T' -> * F T' | ε;
    F  -> ( E ) | id;
    "
);

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let input = if words.is_empty() { "id * id + id".to_owned() } else { words.join(" ") };
    println!("{GRAMMAR}\n\n{}\n", trace(&input));
    match parse(&input) {
        Ok(tree) => {
            println!("{tree}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&input));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn the_tree_keeps_the_empty_rules() {
    assert_eq!(parse("id").unwrap().to_string(), r#"(E (T (F "id") (T')) (E'))"#);
}
