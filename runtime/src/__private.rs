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
    TokenValues, Tokens, modes, peek_text, scan,
};
pub use crate::recovery::{Origin, Recovered, recover};
pub use crate::replay::{
    Job, Partial, Replay, Script, discard, present, push_partial, recover_replaying, replay,
};
pub use crate::run::values::{
    Elided, Rows, Stack, attempt, from_text, holds, integer, matched, never, push, span, take,
};
pub use crate::run::{Goal, Parsed, Reports, Run};
pub use crate::tables::{
    AlternativeData, GuardData, Nonterminal, ProductionData, Recovery, RuleData, Tables,
    TerminalData,
};
pub use crate::trace::{Trace, trace, trace_replaying};
pub use crate::tree::{Builder, Items, Log, Missing, Node, Piece, Reader, Token, Tree, View};
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::marker::{PhantomData, Sized};
pub use core::ops::{FnMut, Range};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, usize};
pub use core::result::Result::{self, Err, Ok};
