//! Undoes an action's change to a parameter that rewritten calls share.

/// A parameter before the change. Generated code calls `Original(&k).keep()` whatever its type is:
/// an inherent method goes before a trait's, but only where its bound holds.
pub struct Original<'a, T>(pub &'a T);

impl<T: Clone> Original<'_, T> {
    #[inline]
    pub fn keep(&self) -> Option<T> {
        Some(self.0.clone())
    }
}

/// A value that cannot be cloned was moved into the call, so the caller has no other.
pub trait Moved<T> {
    #[inline]
    fn keep(&self) -> Option<T> {
        None
    }
}

impl<T> Moved<T> for Original<'_, T> {}

#[inline]
pub fn restore<T>(parameter: &mut T, original: Option<T>) {
    if let Some(original) = original {
        *parameter = original;
    }
}
