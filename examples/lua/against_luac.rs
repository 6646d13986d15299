//! Compares verdicts with Lua's own compiler, on files that you supply and on damaged copies:
//! `LUA_FILES=DIR cargo test --release --example lua -- --ignored --nocapture`.

#[path = "../../tests/src/random.rs"]
mod random;

use std::path::{Path, PathBuf};
use std::process::Command;

use random::Random;

use super::*;

const COPIES: usize = 10;
const WORDS: &str = r#"and break do else elseif end for function goto if in local nil not repeat
    return then until while - * # ~ == = ( ) { } [ ] :: ; : , . .. ... x 1 0x 1e "s" [[ ]] -- " \"#;

fn lua_files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_symlink() {
        return Vec::new();
    }
    if path.is_dir() {
        let mut entries = Vec::from_iter(path.read_dir().unwrap().map(|e| e.unwrap().path()));
        entries.sort();
        return entries.into_iter().flat_map(lua_files).collect();
    }
    let is_lua = path.extension().is_some_and(|extension| extension == "lua" || extension == "nse");
    Vec::from_iter(is_lua.then_some(path))
}

/// Deletes, inserts or replaces one token.
fn damaged(text: &str, tokens: &[ll1::Token], random: &mut Random) -> String {
    let span = random.pick(tokens).span();
    let word = *random.pick(&Vec::from_iter(WORDS.split_whitespace()));
    let (word, end) = *random.pick(&[("", span.end), (word, span.start), (word, span.end)]);
    format!("{} {word} {}", &text[..span.start], &text[end..])
}

/// The verdict of both on the file at `path`, which is or is made from `origin`.
fn is_valid(path: &Path, origin: &Path) -> bool {
    let theirs = Command::new("luac5.4").arg("-p").arg(path).output().expect("luac5.4 should run");
    let ours = check(&std::fs::read(path).unwrap(), Output::Quiet);
    assert_eq!(ours.is_ok(), theirs.status.success(), "{origin:?}: {ours:?} {theirs:?}");
    ours.is_ok()
}

#[test]
#[ignore = "needs luac5.4, and a folder of Lua files in LUA_FILES"]
fn agrees_with_luac() {
    let folder = std::env::var_os("LUA_FILES").expect("LUA_FILES is not set");
    let files = lua_files(std::fs::canonicalize(folder).unwrap());
    assert!(!files.is_empty(), "there is no Lua file in LUA_FILES");
    let copy = std::env::temp_dir().join(format!("ll1-damaged-{}.lua", std::process::id()));
    let (mut random, mut copies, mut invalid) = (Random(1), 0, 0);
    for file in files.iter().filter(|file| is_valid(file, file)) {
        let bytes = std::fs::read(file).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let tree = grammar::parse(without_shebang(&text)).unwrap();
        let tokens = Vec::from_iter(tree.tokens().filter(|token| !token.is_trivia()));
        for _ in 0..COPIES.min(tokens.len()) {
            std::fs::write(&copy, damaged(tree.input(), &tokens, &mut random)).unwrap();
            copies += 1;
            invalid += usize::from(!is_valid(&copy, file));
        }
    }
    _ = std::fs::remove_file(copy);
    println!("agreed on {} files and {copies} damaged copies, {invalid} invalid", files.len());
}
