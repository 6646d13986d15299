//! The steps that build values.
//!
//! The machine has one register, which holds the value of what was parsed last, and variables. A
//! step names a variable by its slot, and means the newest one of that slot that has not ended.
//! So a rule's productions mean the same when a rewrite copies them into another rule.

use crate::base::{Id, IdVec, Interner, id};
use crate::syntax::{Code, CodeId, Loc};

id!(TypeId);
id!(SlotId);
id!(EvalId);

#[derive(Clone, Debug)]
pub struct Values {
    pub types: Interner<TypeId, Type>,
    pub slots: Interner<SlotId, Slot>,
    pub evals: IdVec<EvalId, Eval>,
    pub signatures: IdVec<super::RuleId, Signature>,
    /// The type of each terminal's value.
    pub terminals: IdVec<super::TerminalId, TypeId>,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub params: Vec<SlotId>,
    pub result: TypeId,
    /// The action of its `#[fallback]`, which stands in no production.
    pub fallback: Option<EvalId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The user's own. Types that are spelled alike share the code of the first.
    Written(CodeId),
    /// `&'input str`.
    Text,
    /// The register holds this at all times, without a step.
    Unit,
    Offset,
    Span,
    List(TypeId),
    Option(TypeId),
    Tuple(Vec<TypeId>),
    /// That of the group at this place, which only rustc knows.
    Inferred(Loc, super::RuleId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    /// A binding, or a purpose that no binding can be confused with, such as `<list>`.
    pub name: String,
    pub ty: TypeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ValueOp {
    /// Moves the register into a new variable.
    Take(SlotId),
    /// Moves a variable into the register, and ends it.
    Put(SlotId),
    /// Ends a variable.
    Forget(SlotId),
    /// Makes a variable with the offset of the next token.
    Start(SlotId),
    /// Ends the variable `start`, and makes `range`: from there to the end of the last token, or
    /// empty at `start` if no token came since.
    Range {
        start: SlotId,
        range: SlotId,
    },
    /// Wraps the register. The type is the option's, as for `None`.
    Some(TypeId),
    None(TypeId),
    /// Makes a variable with an empty list.
    NewList(SlotId),
    /// Moves the register to the end of a list.
    Push(SlotId),
    Eval(EvalId),
    /// The steps from here to `Forward` happen as if the next token were at the offset in `origin`
    /// and none had been read since. The register, of type `keep`, is put aside until then.
    Rewind {
        origin: SlotId,
        keep: TypeId,
    },
    Forward,
}

#[derive(Clone, Debug)]
pub enum Eval {
    /// Runs the user's code, and leaves its value in the register.
    Action { code: Code, reads: Reads, result: TypeId },
    /// Makes a variable for each parameter of the rule that is called next, all at once. The caller
    /// forgets them after the call.
    Arguments { arguments: Vec<(SlotId, Code)>, reads: Reads },
    /// Ends these variables, the last one first, and leaves them in the register as a tuple.
    Tuple { parts: Vec<SlotId>, result: TypeId },
    /// Gives the register the type that its rule or group has. A mismatch is reported at `loc`.
    Ascribe { from: TypeId, to: TypeId, loc: Loc },
    /// Ends a rule that began at `start`. If recovery could not build the value in the register,
    /// the action gives another.
    Fallback { action: EvalId, ty: TypeId, start: SlotId },
}

/// The variables that some code uses. It ends none of them.
#[derive(Clone, Debug, Default)]
pub struct Reads {
    pub bindings: Vec<SlotId>,
    /// The offset where its alternative starts, if it uses `span`, may fail, or is watched by
    /// recovery or `max_chain`.
    pub start: Option<SlotId>,
}

impl Default for Values {
    fn default() -> Self {
        let mut types = Interner::default();
        types.intern(Type::Offset);
        Self {
            types,
            slots: Interner::default(),
            evals: IdVec::default(),
            signatures: IdVec::default(),
            terminals: IdVec::default(),
        }
    }
}

impl Values {
    pub fn offset(&self) -> TypeId {
        TypeId::new(0)
    }

    pub fn slot(&mut self, name: &str, ty: TypeId) -> SlotId {
        self.slots.intern(Slot { name: name.to_owned(), ty })
    }

    /// The slot for offsets that serve this purpose.
    pub fn offset_slot(&mut self, purpose: &str) -> SlotId {
        self.slot(purpose, self.offset())
    }

    pub fn unit(&mut self) -> TypeId {
        self.types.intern(Type::Unit)
    }
}

impl Eval {
    /// The user's code in it.
    pub fn pieces(&self) -> Vec<&Code> {
        match self {
            Self::Action { code, .. } => vec![code],
            Self::Arguments { arguments, .. } => arguments.iter().map(|(_, code)| code).collect(),
            Self::Tuple { .. } | Self::Ascribe { .. } | Self::Fallback { .. } => Vec::new(),
        }
    }

    /// Whether it can be seen to run, so that it must keep its place among others that can.
    pub fn is_user_code(&self) -> bool {
        matches!(self, Self::Action { .. } | Self::Arguments { .. })
    }
}
