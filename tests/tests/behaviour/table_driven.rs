//! The static table drives the parser: change any cell that holds a choice, and some parse changes.

use std::collections::BTreeSet;

use spy::Cell;

/// `ll1`, but with a table that notes which cells are read, and can lie about one.
mod spy {
    use std::cell::RefCell;
    use std::collections::BTreeMap;

    pub use ll1::*;

    pub mod __private {
        pub use super::Rows;
        pub use ll1::__private::*;
    }

    /// The index of a cell, and what it holds.
    pub type Cell = (usize, u8);

    #[derive(Default)]
    pub struct Log {
        pub table: Vec<u8>,
        /// The cells that were read, each with the start of its row.
        pub read: BTreeMap<usize, usize>,
        pub lie: Option<Cell>,
    }

    thread_local!(pub static LOG: RefCell<Log> = RefCell::default());

    pub struct Rows<const LENGTH: usize, const MASK: usize>(pub [u8; LENGTH]);

    impl<const LENGTH: usize, const MASK: usize> Rows<LENGTH, MASK> {
        pub fn by_kind(&self, row: usize, kind: usize) -> usize {
            LOG.with_borrow_mut(|log| {
                let index = row + kind;
                if log.table.is_empty() {
                    log.table = self.0.to_vec();
                }
                log.read.insert(index, row);
                let lie = log.lie.filter(|lie| lie.0 == index);
                lie.map_or(self.0[index], |lie| lie.1).into()
            })
        }

        pub fn by_byte(&self, row: usize, first: u8) -> usize {
            self.by_kind(row, first.into())
        }
    }
}

type Parser = fn(&str) -> Option<String>;

/// All texts of up to so many words.
fn texts(words: &str, length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut longest = 0..1;
    for _ in 0..length {
        for shorter in longest.clone() {
            for word in words.split(' ') {
                all.push(format!("{} {word}", all[shorter]));
            }
        }
        longest = longest.end..all.len();
    }
    all
}

/// Checks each cell of the table that is not empty, and gives their number.
fn check_cells(parse: Parser, texts: &[String]) -> usize {
    let mut runs = Vec::new();
    for text in texts {
        let result = parse(text);
        let read = spy::LOG.with_borrow_mut(|log| std::mem::take(&mut log.read));
        runs.push((text, result, read));
    }
    let table = spy::LOG.with_borrow(|log| log.table.clone());
    let live: BTreeSet<_> = (0..table.len()).filter(|&index| table[index] != 0).collect();
    for &index in &live {
        let lie: Cell = (index, 0);
        spy::LOG.with_borrow_mut(|log| log.lie = Some(lie));
        let mut readers = runs.iter().filter(|(_, _, read)| read.contains_key(&index));
        let matters = readers.any(|(text, result, _)| parse(text) != *result);
        assert!(matters, "no parse depends on cell {index} of {table:?}");
    }
    live.len()
}

mod textbook {
    ll1::grammar! {
        #![crate_path(super::spy)]
        "E -> T E'
         E' -> + T E' | ε
         T -> F T'
         T' -> * F T' | ε
         F -> ( E ) | id"
    }
}

#[test]
fn the_textbooks_grammar() {
    let parse: Parser = |text| Some(textbook::parse(text).ok()?.to_string());
    // Those of `+`, `*`, `(` and `id`. A rule's only production, or its empty one, needs no cell.
    assert_eq!(check_cells(parse, &texts("id + * ( )", 4)), 4);
}

mod choices {
    ll1::grammar! {
        #![crate_path(super::spy)]
        #![rewrite]
        Statement: String
            -> "let" sign:"-"? names:"x"+ %% "," => format!("let {sign:?} {names:?}")
             | &("x" ",") "x" "," => "guarded".to_owned()
             | "loop" "x" => "short".to_owned()
             | "loop" "x" last:("x" | "let") => format!("long {last}")
             | Expr;

        #[precedence(left "+" "-"; right "^"; prefix "-"; postfix "!")]
        Expr: String
            -> a:Expr op:("+" | "-" | "^") b:Expr => format!("({a} {op} {b})")
             | "-" a:Expr => format!("(- {a})")
             | a:Expr "!" => format!("({a} !)")
             | "(" Expr ")"
             | "x" => "x".to_owned();
    }
}

#[test]
fn options_lists_guards_and_operators() {
    let parse: Parser = |text| choices::parse(text).ok();
    let mut all = texts("let loop x , + - ^ ! ( )", 4);
    all.extend(texts("x + - ^ !", 6));
    let cells = check_cells(parse, &all);
    assert!(cells >= 20, "{cells}");
}
