//! The behaviour of generated parsers. One binary, so that it is linked once.

mod analysis;
mod analysis_languages;
mod backends;
mod depth;
mod errors;
mod extern_tokens;
mod features;
mod fragments;
mod grammar;
mod hygiene;
mod lending;
mod longest_match;
mod manual_links;
mod manual_tables;
mod precedence;
mod recovery;
mod recovery_properties;
mod repairs;
mod rewriting;
mod sentences;
mod sharing;
mod textbook;
mod tokens;
mod trees;
mod values;
mod views;
