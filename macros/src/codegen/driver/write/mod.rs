//! Writes a driver: a struct with its stacks, and a method for each state.
//!
//! | File | Writes |
//! |---|---|
//! | `items` | the struct, its table and its methods |
//! | `body` | the choices, loops and jumps of one state |
//! | `statements`, `calls`, `stacks` | the straight-line code between those |
//! | `replay`, `derived` | what differs when it reads a script, or tokens ask the context |

mod body;
mod calls;
mod derived;
mod driver;
mod items;
mod names;
mod replay;
mod stacks;
mod statements;

pub use derived::derive_function;
pub use driver::Driver;
pub use names::machine_name;
pub use statements::converts;
