//! The errors and warnings that the stages gather.

use super::Loc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    pub loc: Loc,
    pub message: String,
    /// Other places that take part. Each gets an underline of its own.
    pub related: Vec<(Loc, String)>,
}

impl Problem {
    pub fn error(loc: Loc, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, loc, message: message.into(), related: Vec::new() }
    }
}

#[derive(Debug, Default)]
pub struct Report {
    pub problems: Vec<Problem>,
}

impl Report {
    pub fn add(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    pub fn error(&mut self, loc: Loc, message: impl Into<String>) {
        self.add(Problem::error(loc, message));
    }

    pub fn warning(&mut self, loc: Loc, message: impl Into<String>) {
        self.add(Problem { severity: Severity::Warning, ..Problem::error(loc, message) });
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.severity == Severity::Error)
    }
}
