//! Every place where the token notation names a rule or a token, for an editor to follow.

use super::{ElementKind, File, Loc, Name, Reference, Rule, SymbolNames};

impl SymbolNames {
    /// The rules of the text notation must not be in `file` yet.
    pub(super) fn new(file: &File, start: Option<&Name>) -> Self {
        let mut names = Self::default();
        names.mentions.extend(start.cloned());
        for pattern in &file.patterns {
            names.definitions.extend(pattern.name.clone());
        }
        for token in &file.extern_tokens {
            if let Reference::Name(text, _) = &token.terminal {
                names.definitions.push(Name { text: text.clone(), loc: token.loc });
            }
        }
        for token in &file.derived_tokens {
            names.definitions.push(token.name.clone());
            names.mentions.push(token.base.clone());
        }
        for soft in &file.softs {
            names.mentions.push(soft.token.clone());
        }
        for rule in &file.rules {
            names.add_rule(rule);
        }
        names
    }

    fn add_rule(&mut self, rule: &Rule<Reference>) {
        self.definitions.push(rule.name.clone());
        for level in rule.attributes.precedence.iter().flat_map(|precedence| &precedence.levels) {
            for (operator, loc) in &level.operators {
                self.add_mention(operator, *loc, &rule.generics);
            }
        }
        for alternative in &rule.alternatives {
            alternative.walk_with_guards(&mut |element| {
                if let ElementKind::Symbol(reference, _) = &element.kind {
                    self.add_mention(reference, element.loc, &rule.generics);
                }
            });
        }
    }

    /// `loc` starts with the name.
    fn add_mention(&mut self, reference: &Reference, loc: Loc, generics: &[Name]) {
        let Reference::Name(text, arguments) = reference else { return };
        if generics.iter().all(|parameter| parameter.text != *text) {
            self.mentions.push(Name { text: text.clone(), loc });
        }
        for (argument, loc) in arguments {
            self.add_mention(argument, *loc, generics);
        }
    }
}
