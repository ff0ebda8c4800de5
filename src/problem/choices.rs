//! The fields of the problem file that take one of a few words, and concern neither the method nor the goal.

use crate::choice::choice;

choice! {
    /// How a slider's range is divided.
    pub enum Scale { Linear, Log }

    /// A table's value between two rows.
    pub enum Between {
        /// On the straight line from one to the next.
        Linear,
        /// A value holds until the next row.
        Step,
    }

    /// The decimal mark of a CSV file.
    pub enum DecimalMark { Point, Comma }


}
