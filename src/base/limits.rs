//! Bounds on what is read, far above real use. `docs/limits.md` lists them.

/// Bytes in one IFC file, zipped or not. Offsets are 32 bits wide.
pub const MODEL_BYTES: u64 = u32::MAX as u64;
/// How many times its own size an archive may unpack to, beyond [`UNZIP_ALLOWANCE`]. Real models
/// reach about 10.
pub const UNZIP_RATIO: u64 = 200;
pub const UNZIP_ALLOWANCE: u64 = 16 << 20;
/// Bytes in a design file, rule file or settings file.
pub const TOML_BYTES: u64 = 16 << 20;
/// Brackets inside one another in a STEP record.
pub const NESTING: usize = 32;
/// Placements relative to one another.
pub const PLACEMENT_DEPTH: usize = 256;
/// Mapped items inside one another; also units defined by other units.
pub const MAPPING_DEPTH: usize = 16;
/// Products in one file.
pub const ELEMENTS: usize = 5_000_000;
/// Representation items in one element, with its mappings unfolded.
pub const ITEMS: usize = 20_000;
/// Triangles in one element.
pub const TRIANGLES: usize = 2_000_000;
/// Metres from the origin. Gauss-Krüger eastings with their zone number reach 4.6e7.
pub const COORDINATE: f64 = 1e9;
/// Depth of a rule expression.
pub const EXPRESSION_DEPTH: usize = 64;
/// Points and corners of faces read for one element, a shared list counting each time.
pub const CORNERS: usize = 4 * TRIANGLES;
/// Straight and round pieces in one curve, with its segments unfolded; also corners in one profile.
pub const CURVE_PIECES: usize = 100_000;
/// Holes in one profile, and profiles in a composite one.
pub const PROFILE_PARTS: usize = 1000;
/// Operands in one item's boolean operations.
pub const OPERANDS: usize = 1000;
/// Triangles in the two operands of one boolean operation.
pub const OPERAND_TRIANGLES: usize = 200_000;
/// Solids in one pipe's body.
pub const PIPE_PIECES: usize = 1000;
/// Wholes that are parts of one another.
pub const ASSEMBLY_DEPTH: usize = 256;
