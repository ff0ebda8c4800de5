// The tables of Schwegler, Bruchhäuser and Bause, "Goal-oriented a posteriori error control for
// nonstationary convection-dominated transport problems": Example 1, and Example 2 with its three goals.

export type PublishedSet = "hump" | "layer-l2" | "layer-mean" | "layer-point";

export const publishedCredit = "Schwegler, Bruchhäuser and Bause";

export const published: Record<
  PublishedSet,
  { dofs: number[]; effectivity: number[]; variation?: number[] }
> = {
  hump: {
    dofs: [545, 833, 1267, 1535, 2325, 2522, 3031, 3937, 6425, 7283, 8939, 11954, 20757, 21455, 25492, 36167],
    effectivity: [
      1.03, 1.17, 1.75, 9.13, 2.82, 1.08, 1.47, 0.94, 1.02, 1, 0.96, 0.97, 0.99, 1.03, 1.05, 1.07,
    ],
    variation: [
      9.392, 9.432, 5.852, 6.761, 4.328, 3.27, 2.105, 1.568, 1.2, 1.115, 1.076, 1.079, 1.05, 1.03, 1.022,
      1.018,
    ],
  },
  "layer-l2": {
    dofs: [3756, 5903, 9059, 14373, 22834, 37555, 62119],
    effectivity: [0.74, 0.83, 0.87, 0.94, 0.95, 0.97, 0.98],
  },
  "layer-mean": {
    dofs: [5383, 8105, 12081, 18321, 27276, 41073, 60957],
    effectivity: [0.45, 0.44, 0.45, 0.57, 0.71, 0.76, 0.83],
  },
  // The paper prints these two columns under each other's heading.
  "layer-point": {
    dofs: [4505, 6458, 9268, 13079, 18794, 26619, 39447],
    effectivity: [0.03, 0.07, 0.14, 0.22, 3.42, 1.25, 2.27],
  },
};
