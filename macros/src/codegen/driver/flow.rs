//! A parser as a control-flow graph, which both back ends are written from.

use crate::base::graph::Graph;
use crate::base::{BitSet, IdVec, id};
use crate::grammar::{AltId, EvalId, NtId, TerminalId, Terminals, TypeId};
use crate::syntax::Loc;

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
    /// The variables that all rules share. None is live across a call.
    pub registers: BitSet<Var>,
}

/// A rule, with its helpers.
#[derive(Clone)]
pub struct Function {
    pub rule: NtId,
    pub entry: BlockId,
    /// The user's parameters, then for a precedence rule its row of the table.
    pub params: Vec<Option<Var>>,
    pub result: Option<Var>,
}

#[derive(Clone, Default)]
pub struct Block {
    pub steps: Vec<Step>,
    pub exit: Exit,
}

#[derive(Clone)]
pub struct Step {
    pub kind: StepKind,
    pub defs: Vec<Option<Var>>,
    pub uses: Vec<Option<Var>>,
    /// Those of `uses` that a later step needs too.
    pub outliving: Vec<Var>,
}

#[derive(Clone)]
pub enum StepKind {
    /// Has no effect but its value, so it is dropped if nothing needs that.
    Pure(Pure),
    /// Fails unless the lookahead is one of these.
    Expect(Terminals),
    /// Consumes the lookahead, which is one of `kinds`, and defines its value.
    Shift {
        terminal: TerminalId,
        kinds: Terminals,
    },
    /// Uses the bindings that the code reads, then the start and end of its span if it has one.
    Code(EvalId),
    /// A native call. Uses the arguments.
    Call(FunctionId),
    /// Pushes a frame with all that this block needs, but for the result that it gets.
    Save {
        resume: BlockId,
        result: Option<Var>,
    },
    Enter,
    Leave,
    Tree(TreeStep),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pure {
    Move,
    Ascribe(Loc),
    Number(usize),
    NextStart,
    LastEnd,
    Range,
    Some,
    None,
    NewList,
    Push,
    Tuple,
}

#[derive(Clone, Copy)]
pub enum TreeStep {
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

#[derive(Clone, Default)]
pub enum Exit {
    #[default]
    Fail,
    Goto(BlockId),
    /// Looks the lookahead up in a row, whose cells count the arms from 1. Cell 0 is `otherwise`.
    Choose {
        row: Row,
        arms: Vec<(Terminals, BlockId)>,
        otherwise: BlockId,
    },
    Guard {
        positions: Vec<Terminals>,
        then: BlockId,
        otherwise: BlockId,
    },
    /// Linking turns this into a native call or a jump.
    Call(Call),
    /// Pops a frame and goes on at its block, or returns if there is none.
    Return {
        result: Option<Var>,
        resumes: Vec<BlockId>,
    },
    /// The start of a Rust function that holds several rules: goes to the one that is asked for.
    Switch(Vec<(FunctionId, BlockId)>),
}

#[derive(Clone, Copy)]
pub enum Row {
    /// The one that the arms spell out.
    Own,
    At(Var),
}

#[derive(Clone)]
pub struct Call {
    pub callee: FunctionId,
    /// The callee's rule, or the level of it that is asked for.
    pub rule: NtId,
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

impl Step {
    pub fn new(kind: StepKind, defs: Vec<Option<Var>>, uses: Vec<Option<Var>>) -> Self {
        Self { kind, defs, uses, outliving: Vec::new() }
    }

    pub fn effect(kind: StepKind) -> Self {
        Self::new(kind, Vec::new(), Vec::new())
    }

    pub fn pure(value: Pure, def: Option<Var>, uses: &[Option<Var>]) -> Self {
        Self::new(StepKind::Pure(value), vec![def], uses.to_vec())
    }
}

impl Block {
    /// Ends the block with a jump that passes arguments.
    pub fn jump(&mut self, to: BlockId, params: &[Option<Var>], arguments: &[Option<Var>]) {
        for (&param, &argument) in params.iter().zip(arguments) {
            self.steps.extend(param.map(|_| Step::pure(Pure::Move, param, &[argument])));
        }
        self.exit = Exit::Goto(to);
    }

    /// The variables of its steps and its call.
    pub fn vars_mut(&mut self) -> Vec<&mut Option<Var>> {
        let mut vars = Vec::new();
        for step in &mut self.steps {
            vars.extend(&mut step.defs);
            vars.extend(&mut step.uses);
        }
        if let Exit::Call(call) = &mut self.exit {
            vars.extend(&mut call.arguments);
        }
        vars
    }
}

impl Exit {
    /// The blocks of the frames that it may pop.
    pub fn resumes(&self) -> &[BlockId] {
        if let Self::Return { resumes, .. } = self { resumes } else { &[] }
    }

    pub fn targets_mut(&mut self) -> Vec<&mut BlockId> {
        match self {
            Self::Fail => Vec::new(),
            Self::Goto(next) | Self::Call(Call { next, .. }) => vec![next],
            Self::Choose { arms, otherwise, .. } => {
                arms.iter_mut().map(|(_, arm)| arm).chain([otherwise]).collect()
            }
            Self::Guard { then, otherwise, .. } => vec![then, otherwise],
            Self::Return { resumes, .. } => resumes.iter_mut().collect(),
            Self::Switch(arms) => arms.iter_mut().map(|(_, arm)| arm).collect(),
        }
    }
}

impl Flow {
    pub fn new_block(&mut self) -> BlockId {
        self.blocks.push(Block::default())
    }

    /// Whether all that follows the call is to return its result.
    pub fn is_tail(&self, call: &Call) -> bool {
        let (mut block, mut holder) = (call.next, self.functions[call.callee].result);
        loop {
            for step in &self.blocks[block].steps {
                match step.kind {
                    StepKind::Pure(Pure::Move) if step.uses[0] == holder => holder = step.defs[0],
                    StepKind::Pure(_)
                        if holder.is_none()
                            || !(step.uses.contains(&holder) || step.defs.contains(&holder)) => {}
                    _ => return false,
                }
            }
            match self.blocks[block].exit {
                Exit::Goto(next) => block = next,
                Exit::Return { result, .. } => return result == holder,
                _ => return false,
            }
        }
    }

    pub fn successors(&mut self) -> Graph<BlockId> {
        self.blocks
            .iter_mut()
            .map(|block| block.exit.targets_mut().into_iter().map(|id| *id).collect())
            .collect()
    }

    /// As if each frame's block followed the step that saves it, and not a return.
    pub fn successors_in_rules(&mut self) -> Graph<BlockId> {
        let mut graph = self.successors();
        for (id, block) in self.blocks.entries() {
            if let Exit::Return { .. } = block.exit {
                graph[id].clear();
            }
            for step in &block.steps {
                if let StepKind::Save { resume, .. } = step.kind {
                    graph[id].push(resume);
                }
            }
        }
        graph
    }
}
