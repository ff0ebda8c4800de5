// Pairs of numbers that pictures and charts share.

/** A position on the screen: to the right, then downwards. */
export type Position = [number, number];

/** The least and the greatest value. */
export type Interval = [number, number];
