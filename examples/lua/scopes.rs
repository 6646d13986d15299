//! What Lua's compiler checks beyond the grammar, in one walk over the typed views.

use std::collections::{HashMap, HashSet};

use ll1::{Node, Token, Tree, View, Visit};

use crate::grammar::ast::{self, ExpKind, ParListKind, StatKind, VarKind};

/// The offset and message of each fault, in the order of the text.
pub fn check(tree: &Tree) -> Vec<(usize, String)> {
    let mut checker = Checker::default();
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) => checker.enter(node),
            Visit::Leave(node) => checker.leave(node),
            Visit::Token(_) => {}
        }
    }
    checker.faults.sort();
    checker.faults
}

#[derive(Default)]
struct Checker<'t> {
    scopes: Vec<Scope<'t>>,
    /// For each name, whether its locals are constant, the innermost last.
    locals: HashMap<&'t str, Vec<bool>>,
    faults: Vec<(usize, String)>,
}

#[derive(Default)]
struct Scope<'t> {
    /// The index of its function's outermost scope.
    function: usize,
    is_in_loop: bool,
    has_varargs: bool,
    locals: Vec<&'t str>,
    labels: HashSet<&'t str>,
    /// The gotos that wait for each label, with the number of locals before them.
    gotos: HashMap<&'t str, Vec<(Token<'t>, usize)>>,
    /// Labels from this offset on end the block, and so lie outside the scope of its locals.
    tail: usize,
}

impl<'t> Checker<'t> {
    fn enter(&mut self, node: Node<'t>) {
        if let Some(block) = ast::Block::cast(node) {
            self.open(block);
        } else if let Some(Ok(ExpKind::Ellipsis(dots))) = ast::Exp::cast(node).map(ast::Exp::kind) {
            if !self.scope().has_varargs {
                self.fault(dots, "cannot use `...` outside a vararg function".to_owned());
            }
        } else if let Some(Ok(stat)) = ast::Stat::cast(node).map(ast::Stat::kind) {
            self.statement(stat);
        }
    }

    fn leave(&mut self, node: Node<'t>) {
        // The condition of a `repeat` sees the locals of its block.
        if is_repeat(node)
            || ast::Block::cast(node).is_some() && !node.parent().is_some_and(is_repeat)
        {
            self.close();
        } else if let Some(Ok(StatKind::Local { att_name_list, .. })) =
            ast::Stat::cast(node).map(ast::Stat::kind)
        {
            self.declare_all(att_name_list);
        }
    }

    fn statement(&mut self, stat: StatKind<'t>) {
        match stat {
            StatKind::Assign { var_list, .. } => {
                for var in var_list.vars() {
                    if let Ok(VarKind::Name(name)) = var.kind() {
                        self.assign(name);
                    }
                }
            }
            StatKind::Function { func_name, .. } if func_name.children().count() == 1 => {
                for name in func_name.names() {
                    self.assign(name);
                }
            }
            StatKind::LocalFunction { name, .. } => self.declare(name.text(), false),
            StatKind::Break(token) if !self.scope().is_in_loop => {
                self.fault(token, "break outside a loop".to_owned());
            }
            StatKind::Goto(name) if !self.sees_label(name) => {
                let scope = self.scope();
                scope.gotos.entry(name.text()).or_default().push((name, scope.locals.len()));
            }
            StatKind::Label(label) => self.label(label.name()),
            _ => {}
        }
    }

    fn open(&mut self, block: ast::Block<'t>) {
        let Some(owner) = block.parent() else { return };
        let mut scope =
            Scope { function: self.scopes.len(), has_varargs: true, ..Scope::default() };
        let mut names = Vec::new();
        if let Some(body) = ast::FuncBody::cast(owner) {
            let parameters = body.par_list().and_then(|list| list.kind().ok());
            scope.has_varargs = parameters.is_some();
            if let Some(ParListKind::Names { list, dots }) = parameters {
                names.extend(list.names().map(Token::text));
                scope.has_varargs = dots.is_some();
            }
            names.extend(is_method(body).then_some("self"));
        } else if let Some(stat) = ast::Stat::cast(owner) {
            let &mut Scope { function, is_in_loop, has_varargs, .. } = self.scope();
            let is_loop = matches!(keyword(owner), "for" | "while" | "repeat");
            scope = Scope { function, has_varargs, is_in_loop: is_in_loop || is_loop, ..scope };
            // `kind` reads all the children, and an `if` may have any number of blocks.
            match is_loop.then(|| stat.kind()) {
                Some(Ok(StatKind::For { name, .. })) => names.push(name.text()),
                Some(Ok(StatKind::ForIn { name_list, .. })) => {
                    names.extend(name_list.names().map(Token::text));
                }
                _ => {}
            }
        }
        let is_void =
            |s: &ast::Stat| matches!(s.kind(), Ok(StatKind::Semicolon(_) | StatKind::Label(_)));
        scope.tail = match block.stats().rev().take_while(is_void).last() {
            Some(first) if block.ret_stat().is_none() && !is_repeat(owner) => first.span().start,
            _ => usize::MAX,
        };
        self.scopes.push(scope);
        for name in names {
            self.declare(name, false);
        }
    }

    fn close(&mut self) {
        let Some(scope) = self.scopes.pop() else { return };
        for name in scope.locals {
            self.locals.entry(name).or_default().pop();
        }
        for (name, _) in scope.gotos.into_values().flatten() {
            if scope.function == self.scopes.len() {
                self.fault(name, format!("no visible label `{name}` for goto"));
            } else {
                let outer = self.scope();
                outer.gotos.entry(name.text()).or_default().push((name, outer.locals.len()));
            }
        }
    }

    fn declare_all(&mut self, list: ast::AttNameList<'t>) {
        let mut closed = 0;
        for item in list.items() {
            let attribute = item.attrib.name();
            match attribute.map(|token| (token, token.text())) {
                None | Some((_, "const")) => {}
                Some((_, "close")) if closed == 0 => closed += 1,
                Some((token, "close")) => {
                    self.fault(token, "more than one to-be-closed variable in a list".to_owned());
                }
                Some((token, _)) => self.fault(token, format!("unknown attribute `{token}`")),
            }
            self.declare(item.name.text(), attribute.is_some());
        }
    }

    fn declare(&mut self, name: &'t str, is_constant: bool) {
        self.scope().locals.push(name);
        self.locals.entry(name).or_default().push(is_constant);
    }

    fn assign(&mut self, name: Token<'t>) {
        if self.locals.get(name.text()).is_some_and(|locals| locals.ends_with(&[true])) {
            self.fault(name, format!("cannot assign to the constant `{name}`"));
        }
    }

    fn label(&mut self, name: Token<'t>) {
        if self.sees_label(name) {
            self.fault(name, format!("the label `{name}` is already defined"));
        }
        let scope = self.scope();
        scope.labels.insert(name.text());
        for (goto, locals_before) in scope.gotos.remove(name.text()).unwrap_or_default() {
            let scope = self.scope();
            if let Some(&local) = scope.locals.get(locals_before)
                && name.span().start < scope.tail
            {
                self.fault(goto, format!("goto `{name}` jumps into the scope of `{local}`"));
            }
        }
    }

    fn sees_label(&mut self, name: Token<'t>) -> bool {
        let function = self.scope().function;
        self.scopes[function..].iter().any(|scope| scope.labels.contains(name.text()))
    }

    fn scope(&mut self) -> &mut Scope<'t> {
        self.scopes.last_mut().expect("statements and expressions lie in a block")
    }

    fn fault(&mut self, token: Token, message: String) {
        self.faults.push((token.span().start, message));
    }
}

fn is_repeat(node: Node) -> bool {
    ast::Stat::cast(node).is_some() && keyword(node) == "repeat"
}

fn keyword(stat: Node<'_>) -> &str {
    stat.children().next().map_or("", |first| first.text())
}

fn is_method(body: ast::FuncBody) -> bool {
    let stat = body.parent().and_then(ast::Stat::cast).map(ast::Stat::kind);
    matches!(stat, Some(Ok(StatKind::Function { func_name, .. })) if func_name.method().is_some())
}
