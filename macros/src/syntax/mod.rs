//! Reads both notations into one syntax tree.

mod text;
