//! All that a contact and a thing that vibrates know of each other.

/// A point of something that has just taken a step with no force on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point<T> {
    /// Where it now is, in metres.
    pub place: T,
    /// How far it has moved in this step.
    pub moved: T,
    /// How much further each newton moves it.
    pub compliance: T,
}
