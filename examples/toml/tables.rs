//! TOML's values, and its rules on which tables a header or a dotted key may add to.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::mem::take;

use super::scalars::DateTime;

/// Values are dropped by recursion, and each part of a dotted key nests one more table.
const MAX_DEPTH: usize = 200;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    DateTime(DateTime),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
    /// The tables of `[[key]]`, of which there is at least one.
    Tables(Vec<Table<'a>>),
}

#[derive(Debug, Default, PartialEq)]
pub struct Table<'a> {
    pub entries: BTreeMap<Cow<'a, str>, Value<'a>>,
    origin: Origin,
}

/// What made a table, which settles what may add to it later.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    /// As `a` in `[a.b]`. It can still be defined.
    #[default]
    Implied,
    Header,
    /// As `a` in `a.b = 1`.
    DottedKey,
    Inline,
}

#[derive(Debug)]
pub struct Key<'a> {
    parents: Vec<Cow<'a, str>>,
    last: Cow<'a, str>,
}

pub fn deeper(depth: usize, levels: usize) -> Result<usize, String> {
    if depth + levels > MAX_DEPTH {
        return Err(format!("tables and arrays are nested over {MAX_DEPTH} deep"));
    }
    Ok(depth + levels)
}

impl<'a> Key<'a> {
    pub fn new(first: Cow<'a, str>, mut rest: Vec<Cow<'a, str>>) -> Result<Self, String> {
        deeper(1, rest.len())?;
        let Some(last) = rest.pop() else { return Ok(Self { parents: rest, last: first }) };
        rest.insert(0, first);
        Ok(Self { parents: rest, last })
    }

    pub fn len(&self) -> usize {
        self.parents.len() + 1
    }
}

fn defined_twice(name: &str) -> String {
    format!("the key {name:?} is already defined")
}

impl<'a> Table<'a> {
    pub fn inline(pairs: Vec<(Key<'a>, Value<'a>)>) -> Result<Self, String> {
        let mut table = Self { origin: Origin::Inline, ..Self::default() };
        for (key, value) in pairs {
            table.insert(key, value)?;
        }
        Ok(table)
    }

    fn insert(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        let mut table = self;
        for name in key.parents {
            table = match table.child(&name) {
                Value::Table(child @ Table { origin: Origin::Implied | Origin::DottedKey, .. }) => {
                    child
                }
                _ => return Err(defined_twice(&name)),
            };
            table.origin = Origin::DottedKey;
        }
        match table.entries.entry(key.last) {
            Entry::Occupied(entry) => return Err(defined_twice(entry.key())),
            Entry::Vacant(entry) => entry.insert(value),
        };
        Ok(())
    }

    /// The value of that name, which is a new table if there was none.
    fn child(&mut self, name: &Cow<'a, str>) -> &mut Value<'a> {
        self.entries.entry(name.clone()).or_insert_with(|| Value::Table(Self::default()))
    }

    /// The table that these parts of a header lead to.
    fn descend<'n>(
        &mut self,
        names: impl IntoIterator<Item = &'n Cow<'a, str>>,
    ) -> Result<&mut Self, String>
    where
        'a: 'n,
    {
        let mut table = self;
        for name in names {
            let child = match table.child(name) {
                Value::Table(child) if child.origin != Origin::Inline => Some(child),
                Value::Tables(all) => all.last_mut(),
                _ => None,
            };
            table = child.ok_or_else(|| defined_twice(name))?;
        }
        Ok(table)
    }
}

/// A document that is being read.
#[derive(Default)]
pub struct Document<'a> {
    root: Table<'a>,
    header: Option<Key<'a>>,
    /// The table of the last header. It is out of `root`, so that a pair need not look for it.
    open: Table<'a>,
}

impl<'a> Document<'a> {
    pub fn insert(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        self.open.insert(key, value)
    }

    pub fn open_table(&mut self, key: Key<'a>) -> Result<(), String> {
        self.close();
        self.open = match self.root.descend(&key.parents)?.child(&key.last) {
            Value::Table(table) if table.origin == Origin::Implied => take(table),
            _ => return Err(defined_twice(&key.last)),
        };
        self.header = Some(key);
        Ok(())
    }

    pub fn open_array_table(&mut self, key: Key<'a>) -> Result<(), String> {
        self.close();
        let entry = self.root.descend(&key.parents)?.entries.entry(key.last.clone());
        match entry.or_insert(Value::Tables(Vec::new())) {
            Value::Tables(all) => all.push(Table::default()),
            _ => return Err(defined_twice(&key.last)),
        }
        self.header = Some(key);
        Ok(())
    }

    pub fn finish(mut self) -> Table<'a> {
        self.close();
        self.root
    }

    /// Puts the open table back.
    fn close(&mut self) {
        let header = self.header.take();
        let names = header.iter().flat_map(|key| key.parents.iter().chain([&key.last]));
        let place = self.root.descend(names).expect("its header has made the place");
        *place = Table { origin: Origin::Header, ..take(&mut self.open) };
    }
}
