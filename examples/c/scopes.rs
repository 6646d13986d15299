//! Which names are those of types, at the place that the parser has come to.

use std::collections::HashMap;

/// The types that GCC declares itself.
const BUILT_IN: [&str; 6] = [
    "__builtin_va_list",
    "__int128_t",
    "__uint128_t",
    "__float80",
    "__float128",
    "__builtin_ms_va_list",
];

/// What an ordinary identifier stands for. Tags, members and labels have name spaces of their own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meaning {
    /// Or a function, or a constant of an enumeration.
    Object,
    Type,
}

impl Meaning {
    /// One `typedef` among the specifiers is enough.
    pub fn of(specifiers: Vec<Self>) -> Self {
        specifiers.into_iter().max().unwrap_or(Self::Object)
    }
}

/// What a declarator makes of a type.
pub enum Derivation<'input> {
    /// With the names that its parameter list declares. They are never types.
    Function(Vec<&'input str>),
    /// A pointer or an array.
    Other,
}

/// What a declarator says of its name.
pub struct Declared<'input> {
    pub name: &'input str,
    /// The one nearest to the name: in `(*f(int a))(int b)`, the function of `a`.
    derivation: Option<Derivation<'input>>,
}

impl<'input> Declared<'input> {
    pub fn new(name: &'input str) -> Self {
        Self { name, derivation: None }
    }

    pub fn derive(mut self, outer: Derivation<'input>) -> Self {
        self.derivation.get_or_insert(outer);
        self
    }
}

/// An open scope: how many declarations were in force before it.
pub struct Scope(usize);

pub struct Scopes<'input> {
    visible: HashMap<&'input str, Meaning>,
    /// The declarations in force, in order, each with the meaning that it hides.
    declarations: Vec<(&'input str, Option<Meaning>)>,
}

impl<'input> Scopes<'input> {
    pub fn new() -> Self {
        let visible = BUILT_IN.map(|name| (name, Meaning::Type)).into();
        Self { visible, declarations: Vec::new() }
    }

    pub fn is_type(&self, name: &str) -> bool {
        self.visible.get(name) == Some(&Meaning::Type)
    }

    pub fn declare(&mut self, name: &'input str, meaning: Meaning) {
        let hidden = self.visible.insert(name, meaning);
        self.declarations.push((name, hidden));
    }

    pub fn open(&self) -> Scope {
        Scope(self.declarations.len())
    }

    /// Also closes any scope inside it that an error has left open.
    pub fn close(&mut self, scope: Scope) {
        for (name, hidden) in self.declarations.drain(scope.0..).rev() {
            match hidden {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(name),
            };
        }
    }

    /// Gives the names that the scope declares.
    pub fn close_and_keep(&mut self, scope: Scope) -> Vec<&'input str> {
        let names = self.declarations[scope.0..].iter().map(|&(name, _)| name).collect();
        self.close(scope);
        names
    }

    /// Opens the scope of a function's body, which has the parameters in it.
    pub fn reopen(&mut self, function: Declared<'input>) -> Result<Scope, String> {
        let Some(Derivation::Function(parameters)) = function.derivation else {
            return Err(format!("`{}` is no function, so it cannot have a body", function.name));
        };
        let scope = self.open();
        for name in parameters {
            self.declare(name, Meaning::Object);
        }
        Ok(scope)
    }
}
