//! What generated code calls. None of it is promised to stay.

mod original;

pub use self::original::{Moved, Original, restore};
pub use crate::analysis::data::{AnalysisData, analysis};
pub use crate::analysis::{Analysis, ConflictKind};
pub use crate::error::{Cause, Error};
pub use crate::grammar::{Grammar, grammar, lexer_tables};
pub use crate::guards::Matcher;
pub use crate::lexer::{
    Cursor, Extern, Fault, Keyword, Keywords, Lexeme, Lexer, LexerTables, Scan, Spanned, Stop,
    Tokens, modes, scan,
};
pub use crate::recovery::{Recovered, recover};
pub use crate::run::{Run, attempt, never, push, span};
pub use crate::tables::{
    AlternativeData, GuardData, Nonterminal, ProductionData, Recovery, RuleData, Tables,
    TerminalData,
};
pub use crate::trace::{Trace, trace};
pub use crate::tree::{Builder, Items, Log, Missing, Node, Piece, Reader, Token, Tree, View};
pub use alloc::vec::Vec;
pub use core::ops::Range;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{str, usize};
pub use core::result::Result::{self, Err, Ok};
