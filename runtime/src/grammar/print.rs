//! Prints a grammar's productions and sets in columns.

use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter};

use super::Grammar;
use super::columns::{Columns, wrap};
use super::names::names;
use super::table::{Synch, Table};
use crate::tables::{Recovery, Tables};

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tables = self.tables;
        let mut productions = Columns::new(&["Production", "SELECT"]);
        for (index, alternative) in tables.alternatives.iter().enumerate() {
            let select = set_text(tables, alternative.select, None);
            productions.add_row(&[&self.production(index).to_string(), &select]);
        }
        let mut sets = Columns::new(&["Rule", "FIRST", "FOLLOW"]);
        for rule in tables.rules {
            let first = set_text(tables, rule.first, rule.is_nullable.then_some("ε"));
            sets.add_row(&[rule.name, &first, &set_text(tables, rule.follow, None)]);
        }
        let synch = match tables.recovery {
            Recovery::Repair => Synch::Hidden,
            Recovery::Panic => Synch::Shown,
        };
        write!(f, "{productions}\n\n{sets}\n\n{}", Table { tables, synch })
    }
}

fn set_text(tables: &Tables, set: u32, last: Option<&'static str>) -> String {
    let mut words = names(tables, &|kind| tables.contains(set, kind));
    words.extend(last);
    wrap(&words)
}
