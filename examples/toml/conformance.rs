//! Runs toml-test, which is not in this repository: see `examples/README.md`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::common::{Output, check_file};
use crate::{check, strings, tests};

/// The JSON that toml-test has its values in. It holds no numbers.
#[derive(Debug, PartialEq)]
pub enum Json {
    String(String),
    Array(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

ll1::grammar! {
    token STRING = r#""([^"\\]|\\.)*""#;

    Value: Json
        -> text:Text => Json::String(text)
         | "[" items:Value* % "," "]" => Json::Array(items)
         | "{" members:(Text ":" Value)* % "," "}" => object(members.into_iter().collect());
    Text: String -> quoted:STRING => strings::basic(quoted)?.into_owned();
}

/// A float has many spellings, so it gets Rust's.
fn object(mut members: BTreeMap<String, Json>) -> Json {
    if members.get("type") == Some(&Json::String("float".to_owned()))
        && let Some(Json::String(text)) = members.get_mut("value")
    {
        *text = format!("{:?}", text.parse::<f64>().unwrap());
    }
    Json::Object(members)
}

/// The TOML files below the folders whose names start so.
fn files(kind: &str) -> Vec<PathBuf> {
    let root = std::env::var("TOML_TEST").expect("TOML_TEST names a folder");
    let children = |folder: &Path| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut open: Vec<_> = children(root.as_ref()).collect();
    open.retain(|path| path.file_name().unwrap().to_string_lossy().starts_with(kind));
    let mut files = Vec::new();
    while let Some(path) = open.pop() {
        if path.is_dir() {
            open.extend(children(&path));
        } else if path.extension().is_some_and(|extension| extension == "toml") {
            files.push(path);
        }
    }
    assert!(!files.is_empty(), "no {kind} files in {root}");
    files
}

#[test]
#[ignore = "needs toml-test"]
fn valid_files_give_their_values() {
    let files = files("valid");
    for path in &files {
        let printed = check_file(path, check, Output::Print).unwrap().unwrap();
        let expected = std::fs::read_to_string(path.with_extension("json")).unwrap();
        assert_eq!(parse(&printed).unwrap(), parse(&expected).unwrap(), "{path:?}");
    }
    println!("{} valid files give their values", files.len());
}

#[test]
#[ignore = "needs toml-test"]
fn invalid_files_are_rejected() {
    let files = files("invalid");
    let mut single = 0;
    for path in &files {
        let errors = check_file(path, check, Output::Quiet).expect_err(&path.to_string_lossy());
        single += usize::from(errors.len() == 1);
    }
    println!("{} invalid files are rejected, {single} with one error", files.len());
}

#[test]
#[ignore = "needs toml-test"]
fn one_slip_in_a_valid_file_gives_one_error() {
    let mut invalid = 0;
    let mut noisy = 0;
    for path in files("valid") {
        let (count, texts) = tests::slips(&std::fs::read_to_string(path).unwrap());
        invalid += count;
        noisy += texts.len();
    }
    println!("{} of {invalid} slips give one error", invalid - noisy);
    assert!(noisy * 20 <= invalid);
}
