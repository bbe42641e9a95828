//! What stays only because it was released.

/// What [`Structure::evaluate`](crate::Structure::evaluate) takes and gives. Nothing else that describes a
/// problem refers to an instance, which is built from problems.
pub(crate) type Evaluated = Result<Option<crate::Plan>, crate::Halt>;
pub(crate) type Whole = crate::Instance;
