//! Numbers, dates and times. Their tokens' patterns have checked the syntax, and this the ranges.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

pub fn integer(token: &str) -> Result<i64, &'static str> {
    let text = without_underscores(token);
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, &*text),
    };
    i64::from_str_radix(digits, radix).map_err(|_| "the integer does not fit in 64 bits")
}

pub fn float(token: &str) -> Result<f64, std::num::ParseFloatError> {
    without_underscores(token).parse()
}

fn without_underscores(token: &str) -> Cow<'_, str> {
    if token.contains('_') { token.replace('_', "").into() } else { token.into() }
}

#[derive(Debug, PartialEq)]
pub enum DateTime {
    Offset(Date, Time, Offset),
    Local(Date, Time),
    Date(Date),
    Time(Time),
}

#[derive(Debug, PartialEq)]
pub struct Date {
    year: u16,
    month: u16,
    day: u16,
}

#[derive(Debug, PartialEq)]
pub struct Time {
    hour: u16,
    minute: u16,
    second: u16,
    nanosecond: u32,
}

/// Minutes ahead of UTC.
#[derive(Debug, PartialEq)]
pub struct Offset(i32);

fn field(name: &str, digits: &str, range: RangeInclusive<u16>) -> Result<u16, String> {
    let number = digits.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("the {name} must be from {} to {}", range.start(), range.end()))
}

impl FromStr for Date {
    type Err = String;

    fn from_str(token: &str) -> Result<Self, String> {
        let year = field("year", &token[..4], 0..=9999)?;
        let month = field("month", &token[5..7], 1..=12)?;
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let days = match month {
            2 => 28 + u16::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        Ok(Self { year, month, day: field("day", &token[8..], 1..=days)? })
    }
}

impl FromStr for Time {
    type Err = String;

    /// Digits beyond nanoseconds are cut off, as TOML asks.
    fn from_str(token: &str) -> Result<Self, String> {
        let text = token.trim_start_matches(['T', 't', ' ']);
        let fraction = text.bytes().skip(9).chain(std::iter::repeat(b'0')).take(9);
        Ok(Self {
            hour: field("hour", &text[..2], 0..=23)?,
            minute: field("minute", &text[3..5], 0..=59)?,
            second: field("second", &text[6..8], 0..=60)?,
            nanosecond: fraction.fold(0, |number, digit| 10 * number + u32::from(digit - b'0')),
        })
    }
}

impl FromStr for Offset {
    type Err = String;

    fn from_str(token: &str) -> Result<Self, String> {
        if token.eq_ignore_ascii_case("z") {
            return Ok(Self(0));
        }
        let hours = field("offset's hour", &token[1..3], 0..=23)?;
        let minutes = i32::from(60 * hours + field("offset's minute", &token[4..], 0..=59)?);
        Ok(Self(if token.starts_with('-') { -minutes } else { minutes }))
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Offset(date, time, offset) => write!(f, "{date}T{time}{offset}"),
            Self::Local(date, time) => write!(f, "{date}T{time}"),
            Self::Date(date) => write!(f, "{date}"),
            Self::Time(time) => write!(f, "{time}"),
        }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        match self.nanosecond {
            0 => Ok(()),
            fraction => write!(f, ".{:0<3}", format!("{fraction:09}").trim_end_matches('0')),
        }
    }
}

impl fmt::Display for Offset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match self.0 {
            0 => return f.write_str("Z"),
            ..0 => '-',
            _ => '+',
        };
        write!(f, "{sign}{:02}:{:02}", self.0.abs() / 60, self.0.abs() % 60)
    }
}
