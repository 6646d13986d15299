//! Rules for the tests to use from another crate.

/// The value of the rule `Point`.
#[derive(Debug)]
pub struct Point {
    /// The first number.
    pub x: u8,
    /// The second.
    pub y: u8,
}

ll1::rules! {
    /// `Byte`.
    pub bytes {
        token DIGITS = "[0-9]+";
        Byte: u8 -> digits:DIGITS => digits.parse()?;
    }

    /// `Point`.
    pub points {
        use crate::shared_rules::bytes;
        Point: crate::shared_rules::Point
            -> "(" x:Byte "," y:Byte ")" => { crate::shared_rules::Point { x, y } };
    }
}
