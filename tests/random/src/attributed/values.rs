//! What the actions work with. Nothing here is `Clone`, and each `Value` is counted.

use std::cell::Cell;

thread_local!(pub static LIVE_VALUES: Cell<isize> = const { Cell::new(0) });

pub struct Value(String);

impl Value {
    /// Fails for about one value in twenty.
    pub fn checked(self) -> Result<Self, &'static str> {
        if digest(&self.0).is_multiple_of(20) { Err("unlucky") } else { Ok(self) }
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        LIVE_VALUES.set(LIVE_VALUES.get() - 1);
    }
}

/// Logs all that an action has seen, and gives a short value that depends on it.
pub fn act(log: &mut Vec<String>, parameter: u32, parts: &[String]) -> Value {
    let entry = format!("{parameter}: {}", parts.join(" "));
    let value = Value(format!("#{}", digest(&entry)));
    log.push(entry);
    LIVE_VALUES.set(LIVE_VALUES.get() + 1);
    value
}

fn digest(text: &str) -> u32 {
    text.bytes().fold(0, |sum, byte| (sum * 31 + u32::from(byte)) % 1_000_003)
}

/// A context that is passed by value.
pub struct Lent<'a>(pub &'a mut Vec<String>);

impl<'a> From<&'a mut Vec<String>> for Lent<'a> {
    fn from(log: &'a mut Vec<String>) -> Self {
        Self(log)
    }
}

pub struct Scope(pub u32);

pub trait Parameter {
    fn get(&self) -> u32;

    /// The argument of the call at this place in a sequence.
    fn next(&self, index: usize) -> u32 {
        (self.get() * 7 + index as u32) % 1009
    }
}

impl Parameter for u32 {
    fn get(&self) -> u32 {
        *self
    }
}

impl Parameter for Scope {
    fn get(&self) -> u32 {
        self.0
    }
}

/// Actions call these as methods, so rustc must know each binding's type by then.
pub trait Text: Sized {
    fn peek(&self) -> String;

    fn take_text(self) -> String {
        self.peek()
    }
}

impl Text for Value {
    fn peek(&self) -> String {
        self.0.clone()
    }
}

/// The value of a group.
impl Text for (Value, u8) {
    fn peek(&self) -> String {
        self.0.peek()
    }
}

impl Text for &str {
    fn peek(&self) -> String {
        (*self).to_owned()
    }
}

impl<T: Text> Text for Option<T> {
    fn peek(&self) -> String {
        format!("[{}]", self.iter().map(T::peek).collect::<String>())
    }
}

impl<T: Text> Text for Vec<T> {
    fn peek(&self) -> String {
        format!("[{}]", self.iter().map(T::peek).collect::<String>())
    }
}
