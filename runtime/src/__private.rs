//! What generated code calls. None of it is promised to stay.

pub use crate::lexer::{
    Extern, Fault, Lexeme, Lexer, LexerTables, Spanned, Stop, TableCursor, Tokens,
};
