//! Keeps track of which variables are on the heap's stacks, and moves them as late as it can.
//!
//! When a state starts, all its variables are stored. It loads only those that it mentions, with
//! any that lie above them, so a long production does not carry every value through every state:
//!
//! ```text
//! S -> a:X b:X c:X => f(a, b, c)        after the first X:   stored [a]        load nothing
//!                                       after the second:    stored [a, b]     load nothing
//!                                       after the third:     stored [a, b, c]  load c, b, a
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::body::Body;
use super::names::name_of;
use crate::codegen::driver::flow::{BlockId, Var};

impl Body<'_> {
    /// Those of `stored` that may stay so, and have only such below them in their stack.
    fn undisturbed(&self, stored: &[Var], may_stay: impl Fn(Var) -> bool) -> Vec<Var> {
        let types = &self.driver.layout.flow.vars;
        let mut kept = Vec::new();
        let mut disturbed = Vec::new();
        for &var in stored {
            if may_stay(var) && !disturbed.contains(&types[var]) {
                kept.push(var);
            } else {
                disturbed.push(types[var]);
            }
        }
        kept
    }

    /// What is still stored where paths meet within a state.
    pub(super) fn stored_at_join(&self, block: BlockId) -> Vec<Var> {
        let live = &self.driver.layout.live[block];
        self.undisturbed(&self.stored_at_start, |var| {
            live.contains(&var) && !self.mentioned.contains(&var)
        })
    }

    /// Makes these variables local.
    pub(super) fn load(&mut self, vars: &[Var]) -> TokenStream {
        let kept = self.undisturbed(&self.stored, |var| !vars.contains(&var));
        self.arrange(&kept)
    }

    /// Loads and stores until just these variables are stored, in this order.
    pub(super) fn arrange(&mut self, wanted: &[Var]) -> TokenStream {
        let types = &self.driver.layout.flow.vars;
        let height = |vars: &[Var], var: Var| {
            let mut own_stack = vars.iter().filter(|&&other| types[other] == types[var]);
            own_stack.position(|&other| other == var)
        };
        let kept =
            self.undisturbed(&self.stored, |var| height(&self.stored, var) == height(wanted, var));
        let mut code = TokenStream::new();
        for var in std::mem::replace(&mut self.stored, wanted.to_vec()).into_iter().rev() {
            if !kept.contains(&var) {
                let stack = self.stack(var);
                code.extend(self.define(Some(var), quote!(#stack.pop())));
            }
        }
        for &var in wanted.iter().filter(|var| !kept.contains(var)) {
            let stack = self.stack(var);
            let name = name_of(var);
            let push = self.driver.push_method();
            code.extend(quote!(#stack.#push(#name);));
        }
        code
    }

    fn stack(&mut self, var: Var) -> TokenStream {
        let ty = self.driver.layout.flow.vars[var];
        self.stacks.insert(ty);
        self.driver.stack(ty)
    }
}
