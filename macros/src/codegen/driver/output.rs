//! What a driver builds. A grammar gets a driver for each output that its entries need.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    Value,
    /// Actions run all the same.
    Tree,
    /// A *script*: just the choices and tokens of a parse, with no action run. This driver writes
    /// that of valid input, and the runtime's recovery writes that of any other.
    Script,
    /// A value from a script. Any part of it may be lost to an error, so each is an `Option`.
    Replay,
}
