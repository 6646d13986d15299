//! Why an automaton is too large.

/// A limit that an automaton would pass.
#[derive(Clone, Copy)]
pub enum Limit {
    Parts(usize),
    States(usize),
    Cells(usize),
    Steps(usize),
}

impl Limit {
    pub fn message(self) -> String {
        let need = match self {
            Self::Parts(n) => {
                format!("has more than {n} parts once its repetitions are written out")
            }
            Self::States(n) => format!("takes the lexer past its limit of {n} states"),
            Self::Cells(n) => format!("takes the lexer's table past its limit of {n} cells"),
            Self::Steps(n) => format!("takes the lexer's construction past its limit of {n} steps"),
        };
        format!(
            "this token {need}\nhelp: avoid large counts such as `{{500}}`, and counts after a repetition \
             of the same characters, as in `.*a.{{20}}`; an action or a scanner function can check a length"
        )
    }
}
