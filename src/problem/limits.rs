//! Limits on the input, far above real use. Each is checked before the memory that it guards is allocated.

/// Bytes of a problem file, which may carry a mesh.
pub const MAX_PROBLEM_BYTES: usize = 100_000_000;
/// Values in a problem file.
pub const MAX_VALUES: usize = 1_000_000;
/// Depth of lists and objects in a problem file.
pub const MAX_NESTING: usize = 32;
pub const MAX_PARAMETERS: usize = 500;
pub const MAX_TABLES: usize = 100;
/// Rows in all tables together.
pub const MAX_TABLE_ROWS: usize = 1_000_000;
/// Bytes of one CSV file, and of all together, where a file counts once for each table that reads it.
pub const MAX_CSV_BYTES: usize = 20_000_000;
pub const MAX_TOTAL_CSV_BYTES: usize = 100_000_000;
pub const MAX_BOUNDARY_ENTRIES: usize = 1000;
pub const MAX_POINT_SOURCES: usize = 1000;
pub const MAX_SPECIES: usize = 8;
pub const MAX_GOALS: usize = 16;
/// Points of all lines together.
pub const MAX_LINE_POINTS: usize = 100_000;
pub const MAX_PROBES: usize = 10_000;
/// Distinct operations in a formula, with its parameters put in, and in what is derived from it.
pub const MAX_OPERATIONS: usize = 200_000;
/// The same, summed over all parameters, and over all boundary entries.
pub const MAX_TOTAL_OPERATIONS: usize = 1_000_000;
/// Time steps of the first cycle.
pub const MAX_STEPS: usize = 100_000;
pub const MAX_MEMORY_MB: f64 = 4096.0;
pub const MAX_OUTLINE_VERTICES: usize = 20_000;
pub const MAX_REGIONS: usize = 1000;
pub const LARGEST_COORDINATE: f64 = 1e30;
pub const LEAST_EXTENT: f64 = 1e-30;
