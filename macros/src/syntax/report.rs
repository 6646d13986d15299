//! The errors and warnings that the stages gather.

use super::{CodeId, Lint, LintSetting, Loc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    /// The name by which a warning can be allowed.
    pub lint: Option<Lint>,
    pub loc: Loc,
    pub message: String,
    /// Other places that take part. Each gets an underline of its own.
    pub related: Vec<(Loc, String)>,
}

impl Problem {
    pub fn error(loc: Loc, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, lint: None, loc, message, related: Vec::new() }
    }
}

#[derive(Debug, Default)]
pub struct Report {
    pub problems: Vec<Problem>,
    /// In the order in which they were read.
    pub settings: Vec<LintSetting>,
    /// The attributes that name lints which are not ours.
    pub rust_lints: Vec<CodeId>,
}

impl Report {
    pub fn add(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    pub fn error(&mut self, loc: Loc, message: impl Into<String>) {
        self.add(Problem::error(loc, message));
    }

    /// A warning that the user can allow by the name of `lint`.
    pub fn lint(&mut self, lint: Lint, loc: Loc, message: impl Into<String>) {
        let problem = Problem::error(loc, message);
        self.add(Problem { severity: Severity::Warning, lint: Some(lint), ..problem });
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.severity == Severity::Error)
    }
}
