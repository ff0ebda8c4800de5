// The values of the fields of `method` that take one of a few, each with its name on the page.

export type Choice = readonly [value: string | number, name: string];

const stabilizations: Choice[] = [
  ["none", "No stabilisation"],
  ["supg", "SUPG"],
  ["shock-capturing", "SUPG with shock capturing"],
];

export const methodChoices: Record<string, readonly Choice[]> = {
  refine: [
    ["goal", "Goal-oriented"],
    ["anisotropic", "Goal-oriented, stretched cells"],
    ["residual", "By the residual"],
    ["uniform", "Uniform"],
  ],
  degree: [1, 2, 3, 4].map((degree) => [degree, `P${degree}`]),
  dualDegree: [2, 3, 4, 5, 6].map((degree) => [degree, `Dual in P${degree}`]),
  timeDegree: [0, 1, 2].map((degree) => [degree, `dG(${degree})`]),
  stabilization: stabilizations,
  dualStabilization: stabilizations,
  dual: [
    ["dualize-first", "Dualise first"],
    ["stabilize-first", "Stabilise first"],
  ],
  weights: [
    ["higher-order", "Higher-order weights"],
    ["interpolated", "Interpolated weights"],
  ],
  estimate: [
    ["primal", "Primal residual"],
    ["two-sided", "Primal and dual residual"],
  ],
  quadrature: [
    ["adaptive", "Adaptive quadrature"],
    ["fixed", "Fixed quadrature"],
  ],
};
