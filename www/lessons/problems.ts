// The problems in the lessons' figures. tests/node/lessons.test.js solves each and checks what its lesson says of it.

import { objectOf, withValue, type JsonObject } from "../shared/json.ts";
import { builtInProblems } from "../solver/problems.ts";

const unitSquare = (cells: number) => ({
  box: [
    [0, 0],
    [1, 1],
  ],
  cells: [cells, cells],
});

const wall = (stabilization: string): JsonObject => ({
  title: "A layer at a wall, on 20 cells",
  parameters: { eps: { value: 0.005, min: 0.001, max: 0.1, scale: "log", label: "Diffusion ε" } },
  domain: { box: [[0], [1]], cells: [20] },
  diffusion: "eps",
  velocity: [1],
  source: 1,
  exact: "x - (exp((x - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps))",
  method: { degree: 1, stabilization },
  stop: { maxCycles: 1 },
});

export const galerkinWall = wall("none");
export const supgWall = wall("supg");

export const river: JsonObject = {
  title: "A pipe and an intake in a river",
  parameters: {
    a: { value: 0.4, min: 0.2, max: 1.8, label: "Pipe: along the river" },
    c: { value: 0.5, min: 0.2, max: 0.8, label: "Pipe: across the river" },
  },
  domain: {
    box: [
      [0, 0],
      [2, 1],
    ],
    cells: [16, 8],
  },
  diffusion: 0.01,
  velocity: [1, 0],
  source: "exp(-((x - a)^2 + (y - c)^2)/(2*0.03^2))/(2*pi*0.03^2)",
  boundary: [{ on: "left", value: 0 }],
  goal: { type: "point", at: [1.3, 0.6], radius: 0.05 },
  method: { degree: 2, refine: "goal" },
  stop: { tolerance: 0.002, maxDofs: 6000 },
};

const front = (eps: number, goal: JsonObject, refine: string, maxDofs: number): JsonObject => ({
  title: "A front carried across a square",
  parameters: { eps },
  domain: unitSquare(8),
  diffusion: "eps",
  velocity: ["1/sqrt(5)", "2/sqrt(5)"],
  decay: 1,
  exact: "0.5*(1 - tanh((2*x - y - 0.25)/sqrt(5*eps)))",
  goal,
  method: { degree: 1, stabilization: "supg", refine },
  stop: { maxDofs, maxCycles: 40 },
});

const wholePicture = { type: "l2-error" };
const onePoint = { type: "point", at: [0.33, 0.4], radius: 0.005 };

export const frontWhole = front(1e-4, wholePicture, "goal", 2000);
export const frontPoint = front(1e-4, onePoint, "goal", 2000);
export const frontResidual = front(1e-4, onePoint, "residual", 2000);

const smallHump = (name: string) =>
  withValue(objectOf(builtInProblems.get(name)), ["stop"], { maxDofs: 2000, maxCycles: 40 });

export const humpWhole = smallHump("hump-l2");
export const humpVolume = withValue(smallHump("hump"), ["method", "quadrature"], "adaptive");

const step = (stabilization: string): JsonObject => ({
  title: "A step carried across the cells",
  domain: unitSquare(16),
  diffusion: 1e-6,
  velocity: ["cos(pi/6)", "sin(pi/6)"],
  boundary: [
    { on: "left", value: "y > 0.22" },
    { on: "bottom", value: 0 },
  ],
  method: { degree: 1, stabilization },
  stop: { maxCycles: 1 },
});

export const supgStep = step("supg");
export const capturedStep = step("shock-capturing");

export const smooth: JsonObject = {
  title: "A smooth hill",
  domain: unitSquare(4),
  diffusion: 0.1,
  velocity: [1, 0.5],
  exact: "sin(pi*x)*sin(pi*y)",
  method: { degree: 1, refine: "goal" },
  stop: { tolerance: 5e-4 },
};

export const narrowPuff: JsonObject = {
  title: "A narrow puff passes a sensor",
  parameters: { eps: 1e-4, w: 0.02 },
  domain: { box: [[0], [1]], cells: [8] },
  diffusion: "eps",
  velocity: [1],
  source: 0,
  exact: "w/sqrt(w^2 + 2*eps*t)*exp(-(x - 0.2 - t)^2/(2*w^2 + 4*eps*t))",
  time: { end: 0.6, steps: 4 },
  boundary: [{ on: "left", value: 0 }],
  goal: { type: "point", at: [0.8] },
  method: { degree: 1, timeDegree: 1, refine: "goal" },
  stop: { tolerance: 0.01 },
};

export const bisectedFront = front(1e-6, wholePicture, "goal", 1000);
export const stretchedFront = front(1e-6, wholePicture, "anisotropic", 1000);

const slowingFlow = (form: string): JsonObject => ({
  title: "A flow that slows down",
  domain: { box: [[0], [1]] },
  form,
  diffusion: 0.001,
  velocity: ["1 - 0.75*x"],
  boundary: [{ on: "left", inflow: 1 }],
  label: "Salt",
  goal: { type: "point", at: [1], of: "0.25*u", label: "Salt that leaves" },
  stop: { tolerance: 0.001 },
});

export const advectiveFlow = slowingFlow("advective");
export const conservativeFlow = slowingFlow("conservative");

const tank = (floor: JsonObject): JsonObject => ({
  title: "Silt settles in a tank",
  label: "Silt",
  domain: { box: [[0], [1]] },
  diffusion: 0.1,
  velocity: [1],
  initial: 1,
  time: { end: 2 },
  boundary: [
    { on: "left", totalFlux: 0 },
    { on: "right", ...floor },
  ],
  goal: { type: "integral" },
  stop: { tolerance: 0.001 },
});

export const openTank = tank({ flux: 0 });
export const closedTank = tank({ totalFlux: 0 });

export const gapInWall: JsonObject = {
  title: "A leak behind a wall with a gap",
  domain: {
    outline: {
      polygon: [
        [0, 0],
        [0.4, 0],
        [0.4, 0.4],
        [0.5, 0.4],
        [0.5, 0],
        [2, 0],
        [2, 1],
        [0.5, 1],
        [0.5, 0.6],
        [0.4, 0.6],
        [0.4, 1],
        [0, 1],
      ],
      names: ["", "", "", "", "", "right", "", "", "", "", "", "left"],
    },
  },
  flow: {
    model: "darcy",
    conductivity: 1,
    boundary: [
      { on: "left", pressure: 3 },
      { on: "right", pressure: 0 },
    ],
  },
  diffusion: 0.02,
  decay: 3,
  source: "exp(-((x - 1.2)^2 + (y - 0.5)^2)/0.02)/(0.02*pi)",
  boundary: [{ on: "left", inflow: 0 }],
  goal: { type: "point", at: [1.8, 0.5] },
  method: { refine: "goal" },
  stop: { tolerance: 2e-4 },
};

const warmPipe: JsonObject = {
  title: "A warm pipe in a stream",
  label: "Temperature",
  domain: {
    outline: {
      box: [
        [0, 0],
        [10, 6],
      ],
    },
    holes: [{ circle: [3, 3], radius: 1, name: "pipe" }],
    curved: true,
  },
  diffusion: 0.01,
  boundary: [
    { on: "left", inflow: 0 },
    { on: "pipe", value: 1 },
  ],
  goal: { type: "flux", on: "pipe" },
  // The flux alone would leave the wake rough.
  lines: [{ from: [9.9, 0], to: [9.9, 6] }],
  stop: { relativeTolerance: 0.001 },
};

export const pipeInGivenFlow = { ...warmPipe, velocity: [1, 0] };
export const pipeInComputedFlow: JsonObject = {
  ...warmPipe,
  flow: {
    model: "darcy",
    conductivity: 1,
    boundary: [
      { on: "left", flux: 1 },
      { on: "right", pressure: 0 },
    ],
  },
};
