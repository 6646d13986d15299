//! Applies `#[allow(…)]` and its kin to the warnings that were found.

use crate::syntax::{LintLevel, LintSetting, Problem, Report, Severity, Sources};

/// The problems that the user is to see.
pub fn apply(report: &Report, sources: &Sources) -> Vec<Problem> {
    let mut shown = Vec::new();
    let mut fulfilled = Vec::new();
    for problem in &report.problems {
        let mut problem = problem.clone();
        if let Some(lint) = problem.lint {
            let setting = nearest_setting(&problem, report, sources);
            fulfilled.extend(setting.map(|setting| setting.loc));
            let name = lint.name();
            match setting.map_or(LintLevel::Warn, |setting| setting.level) {
                LintLevel::Allow | LintLevel::Expect => continue,
                LintLevel::Warn => {
                    problem.message += &format!("\nnote: `#[allow({name})]` turns this off");
                }
                LintLevel::Deny => {
                    problem.severity = Severity::Error;
                    problem.message += &format!("\nnote: `{name}` is denied here");
                }
            }
        }
        shown.push(problem);
    }
    // After an error, the stage that would have warned may not have run.
    if !report.has_errors() {
        for setting in &report.settings {
            if setting.level == LintLevel::Expect && !fulfilled.contains(&setting.loc) {
                let message = format!("`{}` is expected, but not found", setting.lint.name());
                let unfulfilled = Problem::error(setting.loc, message);
                shown.push(Problem { severity: Severity::Warning, ..unfulfilled });
            }
        }
    }
    shown
}

/// An item's setting goes before the grammar's, and a later one before an earlier.
fn nearest_setting<'a>(
    problem: &Problem,
    report: &'a Report,
    sources: &Sources,
) -> Option<&'a LintSetting> {
    let lint = problem.lint?;
    let covering = report.settings.iter().filter(|s| s.covers(lint, problem.loc, sources));
    covering.max_by_key(|setting| setting.scope.rank())
}
