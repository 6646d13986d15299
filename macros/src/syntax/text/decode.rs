//! Turns the bytes of an included file into text.

/// Decodes UTF-8, or UTF-16 with a byte-order mark. The mark is dropped.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(wrong_encoding("is UTF-32")),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        // Without this check, ASCII in a wide encoding would pass as UTF-8 that is full of NULs.
        [1..=255, 0, 0, 0, ..] | [0, 0, 0, 1..=255, ..] => Err(wrong_encoding("looks like UTF-32")),
        _ if looks_like_utf16(bytes) => {
            Err(wrong_encoding("looks like UTF-16 without a byte-order mark"))
        }
        _ => utf8(bytes),
    }?;
    match text.find('\0') {
        Some(at) => Err(fault(&text.as_bytes()[..at], "text", "a NUL character")),
        None => Ok(text),
    }
}

fn looks_like_utf16(bytes: &[u8]) -> bool {
    let narrow = bytes.chunks_exact(2).filter(|pair| (pair[0] == 0) != (pair[1] == 0));
    narrow.count() > bytes.len() / 4
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (before, rest) = bytes.split_at(error.valid_up_to());
        let cause = match error.error_len() {
            Some(_) => format!("the stray byte 0x{:02X}", rest[0]),
            None => format!("a character that is cut off after 0x{:02X}", rest[0]),
        };
        fault(before, "UTF-8", &cause)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let mut text = String::new();
    for decoded in char::decode_utf16(units) {
        let c = decoded.map_err(|error| {
            let cause = format!("the lone surrogate 0x{:04X}", error.unpaired_surrogate());
            fault(text.as_bytes(), "valid UTF-16", &cause)
        })?;
        text.push(c);
    }
    if bytes.len() % 2 == 1 {
        let cause = "a character that is cut off";
        return Err(fault(text.as_bytes(), "valid UTF-16", cause));
    }
    Ok(text)
}

fn wrong_encoding(verdict: &str) -> String {
    format!("the file {verdict}, from line 1 on; save it as UTF-8")
}

fn fault(before: &[u8], expected: &str, cause: &str) -> String {
    let before = String::from_utf8_lossy(before).replace("\r\n", "\n");
    let line = 1 + before.matches(['\n', '\r']).count();
    format!("the file is not {expected}: line {line} has {cause}; save it as UTF-8")
}
