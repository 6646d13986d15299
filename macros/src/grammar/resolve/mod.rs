//! Turns names into ids, and expands generic rules.

mod definitions;
mod elements;
mod levels;
mod parameters;
mod suggest;
mod terminals;
mod undefined;
mod warnings;

use std::collections::HashMap;

use super::{Grammar, Rule, RuleId, Symbol, TerminalId};
use crate::base::Id;
use crate::syntax::{self, File, Lint, Loc, Reference, Report, Sources, TypeArgument, Visibility};
use terminals::TerminalTable;

type Definition = syntax::Rule<Reference>;

/// A generic rule that calls itself with a longer argument would expand for ever.
const MAX_INSTANCES: usize = 1000;
const MAX_INSTANCE_NAME: usize = 500;

struct Resolver<'a> {
    sources: &'a mut Sources,
    report: &'a mut Report,
    definitions: &'a [Definition],
    by_name: HashMap<&'a str, usize>,
    terminals: TerminalTable,
    grammar: Grammar,
    /// For each rule, its definition and the arguments of that.
    instances: Vec<(usize, Vec<Symbol>)>,
    instance_ids: HashMap<(usize, Vec<Symbol>), RuleId>,
    /// What the parameters of the rule in hand stand for.
    scope: Vec<(&'a str, Symbol)>,
    reported: Vec<Loc>,
    /// Names that an action lost to the alternative after it, because a `|` ended it.
    cut_off: Vec<String>,
    has_passed_limit: bool,
}

/// After an error the grammar is still whole enough for stubs, but not for analysis.
pub fn resolve(mut file: File, sources: &mut Sources, report: &mut Report) -> Grammar {
    file.options.lexer = file.options.lexer.map(|ty| ty.with_input_lifetime(sources));
    if file.rules.iter().all(|rule| !rule.generics.is_empty()) {
        file.rules.push(missing_start(sources, report));
    }
    let definitions = definitions::merge(std::mem::take(&mut file.rules), report);
    let by_name: HashMap<_, _> =
        definitions.iter().enumerate().map(|(i, d)| (&*d.name.text, i)).collect();
    let terminals = TerminalTable::declare(&file, sources, report);
    for definition in &definitions {
        if terminals.is_declared(&definition.name.text) {
            report.error(
                definition.name.loc,
                format!("`{}` is both a token and a rule", definition.name.text),
            );
        }
    }
    let mut resolver = Resolver {
        sources,
        report,
        definitions: &definitions,
        by_name,
        terminals,
        grammar: Grammar::default(),
        instances: Vec::new(),
        instance_ids: HashMap::new(),
        scope: Vec::new(),
        reported: Vec::new(),
        cut_off: Vec::new(),
        has_passed_limit: false,
    };
    resolver.rules();
    resolver.entries();
    let Resolver { terminals, mut grammar, .. } = resolver;
    terminals.finish(file, &mut grammar, report);
    if !report.has_errors() {
        warnings::warn(&grammar, report);
        grammar.changed_parameters = parameters::changes(&grammar, sources);
    }
    grammar
}

/// A rule to stand in, so that the stubs have a `parse`.
fn missing_start(sources: &mut Sources, report: &mut Report) -> Definition {
    let loc = sources.whole_macro();
    if !report.has_errors() {
        let help = "write one such as `Start -> \"a\" \"b\";`";
        report.error(loc, format!("this grammar has no start rule\nhelp: {help}"));
    }
    Definition::empty(syntax::Name { text: "_Start".to_owned(), loc }, syntax::Notation::Tokens)
}

impl Resolver<'_> {
    fn rules(&mut self) {
        let definitions = self.definitions;
        for (index, _) in definitions.iter().enumerate().filter(|(_, d)| d.generics.is_empty()) {
            self.add_instance(index, Vec::new());
        }
        let mut next = 0;
        while let Some((index, arguments)) = self.instances.get(next).cloned() {
            let (id, definition) = (RuleId::new(next), &definitions[index]);
            self.scope =
                definition.generics.iter().map(|name| &*name.text).zip(arguments).collect();
            self.grammar.rules[id].alternatives = self.alternatives(&definition.alternatives, 1);
            if let Some(precedence) = &definition.attributes.precedence {
                let levels = self.levels(&definition.name.text, precedence);
                self.grammar.precedences.push((id, levels));
            }
            next += 1;
        }
        for (index, Definition { name, generics, .. }) in definitions.iter().enumerate() {
            let is_unused =
                !generics.is_empty() && self.instances.iter().all(|(used, _)| *used != index);
            if is_unused && !self.report.has_errors() {
                let message = format!("the rule `{}` is never used", name.text);
                self.report.lint(Lint::UnusedRule, name.loc, message);
            }
        }
    }

    fn entries(&mut self) {
        for (id, rule) in self.grammar.rules.entries() {
            if id.index() == 0 || rule.visibility == Visibility::Public {
                self.grammar.entries.push(id);
                if let Some(param) = rule.params.first() {
                    let message = format!(
                        "`{}` is an entry point, so it takes no parameters\n\
                         help: call it from a rule that gives them, or declare a `context`",
                        rule.name.text
                    );
                    self.report.error(param.name.loc, message);
                }
            } else if let Some(loc) = rule.attributes.prefix {
                let message =
                    "`#[prefix]` applies only to an entry point\nhelp: mark the rule `pub`";
                self.report.error(loc, message);
            }
        }
    }

    fn instance(&mut self, index: usize, arguments: Vec<Symbol>, loc: Loc) -> Symbol {
        if let Some(&id) = self.instance_ids.get(&(index, arguments.clone())) {
            return Symbol::Rule(id);
        }
        let name = &self.definitions[index].name.text;
        let length: usize = arguments.iter().map(|&argument| self.name_of(argument).len()).sum();
        let limit = if length > MAX_INSTANCE_NAME {
            format!("its arguments pass {MAX_INSTANCE_NAME} characters")
        } else if self.instances.len() >= self.definitions.len() + MAX_INSTANCES {
            format!("generic rules have at most {MAX_INSTANCES} expansions")
        } else {
            return Symbol::Rule(self.add_instance(index, arguments));
        };
        // Every later expansion fails too.
        if std::mem::replace(&mut self.has_passed_limit, true) {
            return Symbol::Terminal(self.placeholder(name, loc));
        }
        let help = "a generic rule that calls itself must pass its parameters on as they are";
        self.broken(name, loc, format!("`{name}` expands too far: {limit}\nhelp: {help}"))
    }

    /// Adds a rule's head. Its alternatives are filled in later.
    fn add_instance(&mut self, index: usize, arguments: Vec<Symbol>) -> RuleId {
        let definition = &self.definitions[index];
        let mut name = definition.name.clone();
        let (mut params, mut ty) = (definition.params.clone(), definition.ty.clone());
        if !arguments.is_empty() {
            let names: Vec<_> = arguments.iter().map(|&argument| self.name_of(argument)).collect();
            name.text = format!("{}<{}>", name.text, names.join(", "));
            let types = arguments.iter().map(|&argument| match argument {
                Symbol::Rule(rule) => self.grammar.rules[rule]
                    .ty
                    .as_ref()
                    .map_or(TypeArgument::Unit, TypeArgument::Written),
                Symbol::Terminal(terminal) => self
                    .terminals
                    .value_type(terminal)
                    .map_or(TypeArgument::Text, TypeArgument::Written),
            });
            let types: Vec<_> =
                definition.generics.iter().map(|name| &*name.text).zip(types).collect();
            for code in params.iter_mut().map(|param| &mut param.ty).chain(&mut ty) {
                // A type such as `(X, X)` doubles with each expansion, faster than the name grows.
                if types.iter().all(
                    |(_, ty)| !matches!(ty, TypeArgument::Written(ty) if ty.text.len() > 10_000),
                ) {
                    *code = code.substitute(&types, self.sources);
                }
            }
        }
        let id = self.grammar.rules.push(Rule {
            name,
            visibility: definition.visibility,
            notation: definition.notation,
            attributes: definition.attributes.clone(),
            generics: Vec::new(),
            params,
            ty: ty.map(|ty| ty.with_input_lifetime(self.sources)),
            alternatives: Vec::new(),
        });
        self.instances.push((index, arguments.clone()));
        self.instance_ids.insert((index, arguments), id);
        id
    }

    fn name_of(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => self.grammar.rules[rule].name.text.clone(),
            Symbol::Terminal(terminal) => self.terminals.list[terminal].to_string(),
        }
    }

    /// Reports a place once, however often its generic rule is expanded.
    fn error(&mut self, loc: Loc, message: impl Into<String>) {
        if !self.reported.contains(&loc) {
            self.reported.push(loc);
            self.report.error(loc, message);
        }
    }

    /// Reports a name that cannot be resolved, and gives a token to stand in for it.
    fn broken(&mut self, name: &str, loc: Loc, message: String) -> Symbol {
        self.error(loc, message);
        Symbol::Terminal(self.placeholder(name, loc))
    }

    fn placeholder(&mut self, name: &str, loc: Loc) -> TerminalId {
        self.terminals.intern(super::TerminalKind::Token(name.to_owned()), loc)
    }
}
