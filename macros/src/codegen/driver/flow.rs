//! A parser as a control-flow graph, which both back ends are written from.
//!
//! A variable may be assigned many times. Where an `Option<Var>` is `None`, the value is `()` or
//! nothing needs it. It keeps its place, so that the others can be found by their index.

use crate::base::graph::Graph;
use crate::base::{IdVec, id};
use crate::grammar::{AltId, EvalId, NtId, TerminalId, Terminals, TypeId};
use crate::lexer::ModeId;

id!(BlockId);
id!(FunctionId);
id! {
    /// A Rust variable. Values of type `()` have none.
    Var
}

#[derive(Clone, Default)]
pub struct Flow {
    pub blocks: IdVec<BlockId, Block>,
    pub functions: IdVec<FunctionId, Function>,
    pub vars: IdVec<Var, TypeId>,
}

/// A rule, with its helpers.
#[derive(Clone)]
pub struct Function {
    pub rule: NtId,
    pub entry: BlockId,
    /// The user's parameters, then for a precedence rule its row of the table.
    pub params: Vec<Option<Var>>,
    pub result: Option<Var>,
    /// The other rules that are laid out in it.
    pub inlined: Vec<NtId>,
}

#[derive(Clone)]
pub struct Block {
    pub function: FunctionId,
    pub statements: Vec<Statement>,
    pub exit: Exit,
}

#[derive(Clone)]
pub struct Statement {
    pub kind: StatementKind,
    pub defs: Vec<Option<Var>>,
    pub uses: Vec<Option<Var>>,
    /// Those of `uses` that a later statement needs too. `liveness` fills this in.
    pub outliving: Vec<Var>,
}

#[derive(Clone)]
pub enum StatementKind {
    /// Has no effect but its value, so it is dropped if nothing needs that.
    Pure(Pure),
    /// Fails unless the lookahead is one of these.
    Expect(Terminals),
    /// Consumes the lookahead, which is one of `kinds`, and defines its value.
    Shift {
        terminal: TerminalId,
        kinds: Terminals,
        /// How the lexer is to read the token after it.
        mode: Option<ModeId>,
    },
    /// Uses the bindings that the code reads, then the start and end of its span if it has one.
    Code(EvalId),
    /// Uses the start and end of a rule, and its value, which this action replaces if it is lost.
    Fallback(EvalId),
    /// Adds this production to the script.
    Record(usize),
    /// Passes over a rule that recovery gave up.
    GiveUp,
    /// In a parse of a prefix, makes the lookahead bad unless it is a whole token.
    Confirm,
    /// A native call, which uses the arguments.
    Call(FunctionId),
    /// A native call from inside the code of its arguments, which borrow. It uses what that code
    /// does, and then the row of a precedence rule.
    Lend(EvalId, FunctionId),
    /// Pushes this block as the place to return to, and stores what it needs but for the result.
    Save {
        resume: BlockId,
        result: Option<Var>,
    },
    /// Goes one level deeper, and fails past the limit.
    Enter,
    Leave,
    /// Fails if the native stack is nearly full.
    CheckStack,
    Tree(TreeCall),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pure {
    Move,
    Ascribe(EvalId),
    Number(usize),
    NextStart,
    LastEnd,
    Range,
    Some,
    None,
    NewList,
    Push,
    Tuple,
    /// The value of what recovery gave up.
    Lost,
}

#[derive(Clone, Copy)]
pub enum TreeCall {
    Open,
    Close(AltId),
    CloseWithChild(AltId),
    Wrap,
    Rewind,
    Forward,
    Hold,
    Resume(usize),
    Release(usize),
}

#[derive(Clone)]
pub enum Exit {
    Fail,
    Goto(BlockId),
    /// Looks the lookahead up in a row, whose cells count the arms from 1. Cell 0 is `otherwise`.
    Choose {
        row: Row,
        arms: Vec<(Terminals, BlockId)>,
        otherwise: BlockId,
    },
    /// Looks each token ahead up in a row of its own.
    Guard {
        /// The nonterminal, and the index of its production that has the guard.
        production: (NtId, usize),
        positions: Vec<Terminals>,
        then: BlockId,
        otherwise: BlockId,
    },
    /// Linking turns this into a native call or a jump.
    Call(Call),
    Return(Option<Var>),
    /// A return that goes straight on, if the place to return to is one of these.
    Resume {
        result: Option<Var>,
        resumes: Vec<BlockId>,
    },
    /// Takes the arm that the script names.
    Replay(Vec<BlockId>),
    /// Asks the script whether the nonterminal that the variable names was given up.
    IsGivenUp {
        nonterminal: Var,
        then: BlockId,
        otherwise: BlockId,
    },
}

#[derive(Clone, Copy)]
pub enum Row {
    /// The one that the arms spell out.
    Own,
    /// The one that the caller of a precedence rule has passed.
    At(Var),
}

#[derive(Clone)]
pub struct Call {
    pub callee: FunctionId,
    /// The code that lends the arguments. If there is such, `arguments` starts with what it uses.
    pub lender: Option<EvalId>,
    pub arguments: Vec<Option<Var>>,
    pub next: BlockId,
    pub recursion: Recursion,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    /// The grammar or the nesting limit bounds how deep it goes.
    Bounded,
    Unbounded,
}

impl Statement {
    pub fn new(kind: StatementKind, defs: Vec<Option<Var>>, uses: Vec<Option<Var>>) -> Self {
        Self { kind, defs, uses, outliving: Vec::new() }
    }

    pub fn effect(kind: StatementKind) -> Self {
        Self::new(kind, Vec::new(), Vec::new())
    }

    pub fn pure(value: Pure, def: Option<Var>, uses: &[Option<Var>]) -> Self {
        Self::new(StatementKind::Pure(value), vec![def], uses.to_vec())
    }

    pub fn vars(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        for var in [&self.defs, &self.uses].into_iter().flatten() {
            vars.extend(var);
        }
        vars
    }
}

impl Block {
    /// Roughly what it costs to compile.
    pub fn weight(&self) -> usize {
        let mut weight = usize::from(!matches!(self.exit, Exit::Goto(_) | Exit::Fail));
        for statement in &self.statements {
            weight += match statement.kind {
                StatementKind::Code(_) | StatementKind::Lend(..) => 2 + statement.uses.len() / 2,
                StatementKind::Call(_) | StatementKind::Save { .. } => 2,
                StatementKind::Shift { .. } => 2,
                StatementKind::Pure(Pure::Move) => 0,
                _ => 1,
            };
        }
        weight
    }

    /// The same, but with more for each value, which takes room in the frame of a debug build.
    pub fn frame_weight(&self) -> usize {
        let makes_value = |statement: &&Statement| {
            !matches!(statement.kind, StatementKind::Shift { .. })
                && statement.defs.iter().any(Option::is_some)
        };
        self.weight() + self.statements.iter().filter(makes_value).count()
    }
}

impl Exit {
    pub fn targets_mut(&mut self) -> Vec<&mut BlockId> {
        match self {
            Self::Fail | Self::Return(_) => Vec::new(),
            Self::Goto(next) | Self::Call(Call { next, .. }) => vec![next],
            Self::Choose { arms, otherwise, .. } => {
                arms.iter_mut().map(|(_, arm)| arm).chain([otherwise]).collect()
            }
            Self::Guard { then, otherwise, .. } | Self::IsGivenUp { then, otherwise, .. } => {
                vec![then, otherwise]
            }
            Self::Resume { resumes: arms, .. } | Self::Replay(arms) => arms.iter_mut().collect(),
        }
    }

    pub fn targets(&self) -> Vec<BlockId> {
        match self {
            Self::Fail | Self::Return(_) => Vec::new(),
            Self::Goto(next) | Self::Call(Call { next, .. }) => vec![*next],
            Self::Choose { arms, otherwise, .. } => {
                arms.iter().map(|(_, arm)| *arm).chain([*otherwise]).collect()
            }
            Self::Guard { then, otherwise, .. } | Self::IsGivenUp { then, otherwise, .. } => {
                vec![*then, *otherwise]
            }
            Self::Resume { resumes: arms, .. } | Self::Replay(arms) => arms.clone(),
        }
    }

    /// The variable that it reads.
    pub fn var(&self) -> Option<Var> {
        match *self {
            Self::Return(result) | Self::Resume { result, .. } => result,
            Self::IsGivenUp { nonterminal, .. } => Some(nonterminal),
            Self::Choose { row: Row::At(row), .. } => Some(row),
            _ => None,
        }
    }
}

impl Flow {
    /// A block that fails, until it is given another exit.
    pub fn new_block(&mut self, function: FunctionId) -> BlockId {
        self.blocks.push(Block { function, statements: Vec::new(), exit: Exit::Fail })
    }

    /// Whether all that follows the call is to return its result.
    pub fn is_tail(&self, call: &Call) -> bool {
        let mut block = call.next;
        let mut holder = self.functions[call.callee].result;
        loop {
            for statement in &self.blocks[block].statements {
                let touches_result = holder.is_some_and(|var| statement.vars().contains(&var));
                match statement.kind {
                    StatementKind::Pure(Pure::Move) if statement.uses[0] == holder => {
                        holder = statement.defs[0];
                    }
                    StatementKind::Pure(_) if !touches_result => {}
                    _ => return false,
                }
            }
            match self.blocks[block].exit {
                Exit::Goto(next) => block = next,
                Exit::Return(result) => return result == holder,
                _ => return false,
            }
        }
    }

    pub fn successors(&self) -> Graph<BlockId> {
        self.blocks.iter().map(|block| block.exit.targets()).collect()
    }
}
