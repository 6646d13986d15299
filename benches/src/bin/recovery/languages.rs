//! The languages that are measured. To add one, give it a row in `all`.

use std::io;

use ll1::Recovered;
use ll1_benches::seeded::Random;

use crate::{c, lua, small, sql};

pub type Recover = fn(&str) -> Recovered<'_>;

const DOCUMENTS: usize = 200;

pub struct Language {
    pub name: &'static str,
    pub recover: Recover,
    /// The same grammar in panic mode.
    pub panic: Option<Recover>,
    /// That of its files on the command line.
    extension: &'static str,
    /// Makes a document, if no files are given.
    generate: Option<fn(&mut Random) -> String>,
}

pub fn all() -> [Language; 5] {
    let language = |name, recover, extension, generate| Language {
        name,
        recover,
        panic: None,
        extension,
        generate,
    };
    [
        Language {
            panic: Some(small::json_panic::recover),
            ..language("JSON", small::json::recover, ".json", Some(|r| small::json_document(r, 5)))
        },
        Language {
            panic: Some(small::statements_panic::recover),
            ..language("statements", small::statements::recover, ".txt", Some(small::program))
        },
        language("C", c::recover, ".i", Some(c::program)),
        language("SQL", sql::recover, ".sql", Some(sql::script)),
        language("Lua", lua::recover, ".lua", None),
    ]
}

impl Language {
    /// Its files among the paths, or seeded documents if there are no paths.
    pub fn texts(&self, paths: &[String], random: &mut Random) -> io::Result<Vec<String>> {
        if let (Some(generate), []) = (self.generate, paths) {
            return Ok((0..DOCUMENTS).map(|_| generate(random)).collect());
        }
        let own = paths.iter().filter(|path| path.ends_with(self.extension));
        own.map(|path| Ok(String::from_utf8_lossy(&std::fs::read(path)?).into_owned())).collect()
    }
}
