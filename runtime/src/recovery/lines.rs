//! The indentation of the input's lines.

/// The spaces and tabs at the start of a line.
#[derive(Clone, Copy)]
pub(super) struct Indent {
    pub(super) line_start: usize,
    /// In columns, with a tab stop at every eighth.
    pub(super) width: usize,
}

impl Indent {
    fn of_line(input: &str, line_start: usize) -> Self {
        let mut indent = Self { line_start, width: 0 };
        for byte in indent.text(input).bytes() {
            indent.width += if byte == b'\t' { 8 - indent.width % 8 } else { 1 };
        }
        indent
    }

    /// That of the line which holds the offset.
    pub(super) fn around(input: &str, offset: usize) -> Self {
        Self::of_line(input, input[..offset].rfind('\n').map_or(0, |at| at + 1))
    }

    /// That of a token's line, if the token is the first on it. The line break may be in a token.
    pub(super) fn before_token(input: &str, previous_end: usize, start: usize) -> Option<Self> {
        let text = input[..start].trim_end_matches([' ', '\t']);
        let line_start = if text.ends_with('\n') {
            text.len()
        } else {
            previous_end + input.get(previous_end..start)?.rfind('\n')? + 1
        };
        Some(Self::of_line(input, line_start))
    }

    pub(super) fn text(self, input: &str) -> &str {
        let line = &input[self.line_start..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }
}
