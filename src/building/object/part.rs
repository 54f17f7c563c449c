//! What a piece of an object is.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Body,
    Cooler,
    Conservator,
    Pit,
    Leg,
    /// A gauge, valve, turret or bushing that the model names.
    Fitting,
    /// A manhole, stair, girder or anything else that stands out.
    Appendage,
}
