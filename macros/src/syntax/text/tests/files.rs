//! Finding an included file, and seeing that it is in the wrong notation.

use std::fs;

use crate::syntax::text::{first_token_notation_line, locate};

#[test]
fn a_file_is_found_beside_the_source_that_includes_it() {
    let root = std::env::temp_dir().join(format!("ll1-locate-{}", std::process::id()));
    let write = |path: &str, contents: &str| {
        let path = root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    };
    let found = |path| locate(path, &root).map(|file| fs::read_to_string(file?).ok());
    let include = r#"ll1::grammar! { include "g.bnf"; }"#;
    write("src/main.rs", "mod lang;");
    write("src/g.bnf", "decoy");
    write("src/lang/mod.rs", include);
    write("src/lang/g.bnf", "meant");
    write("src/lang/unsaved.bnf", "new");
    write("other/Cargo.toml", "");
    write("other/lib.rs", include);
    write("other/g.bnf", "another package's");
    assert_eq!(found("g.bnf"), Ok(Some("meant".to_owned())));
    assert_eq!(found("unsaved.bnf"), Ok(Some("new".to_owned())));
    assert_eq!(found("missing.bnf"), Ok(None));

    write("src/main.rs", include);
    assert!(found("g.bnf").unwrap_err().contains("ambiguous"));
    write("src/g.bnf", "meant");
    assert_eq!(found("g.bnf"), Ok(Some("meant".to_owned())));
    fs::remove_dir_all(&root).unwrap();
}

#[test]
fn the_token_notation_is_noticed() {
    for (text, line) in [
        ("// numbers\nll1::rules! { pub numbers {} }", Some(2)),
        ("A -> N;\rtoken N = r\"[0-9]+\";", Some(2)),
        ("Num: i64 -> N => 1;", Some(1)),
        ("Sum -> a:N \"+\" b:N => a + b;", Some(1)),
        ("pub List -> \"a\";", Some(1)),
        ("token -> id = \"x\"\nskip -> a\npub -> b\nT -> x : T => T", None),
    ] {
        assert_eq!(first_token_notation_line(text, false), line, "{text}");
    }
    assert_eq!(first_token_notation_line("L -> \"a\" L | ();", true), Some(1));
}
