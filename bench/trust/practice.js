// Random problems with storage, tensors, walls, events and species, each with its answer in closed form.

/** @import { Family } from "./sample.js" */

/** @type {Record<string, Family>} */
export const practice = {
  // The tank reaches its equilibrium c exp(−Pe x), and keeps its mass on the way.
  "Settling in a closed tank": ({ scale, between }) => {
    const [peclet, capacity, depth] = [scale(1, 300), scale(0.1, 10), between(0.2, 2)];
    return {
      domain: { box: [[0], [1]] },
      form: "conservative",
      capacity,
      diffusion: 1 / peclet,
      velocity: [-1],
      initial: 1,
      time: { end: 40 * capacity },
      boundary: [{ totalFlux: 0 }],
      goal: {
        type: "mean",
        where: `x < ${depth / 2 / peclet}`,
        reference: (2 * peclet * Math.expm1(-depth / 2)) / depth / Math.expm1(-peclet),
      },
    };
  },

  // A Gaussian cloud keeps its shape, and its covariance grows by 2εt / capacity.
  "Retarded cloud in a dispersing flow": ({ between, scale }) => {
    const [capacity, angle, longitudinal, ratio] = [
      scale(1, 4),
      between(0, 1.5),
      scale(2e-3, 2e-2),
      scale(0.05, 1),
    ];
    const velocity = [0.3 * Math.cos(angle), 0.3 * Math.sin(angle)];
    const [along, across] = [1, ratio].map((share) => 0.003 + 0.6 * share * longitudinal);
    return {
      domain: {
        box: [
          [-0.6, -0.6],
          [1, 1],
        ],
      },
      capacity,
      velocity,
      dispersivity: { longitudinal, transverse: ratio * longitudinal },
      initial: "exp(-(x^2 + y^2)/0.006)",
      time: { end: capacity },
      boundary: [{ inflow: 0 }],
      goal: { at: velocity, reference: 0.003 / Math.sqrt(along * across) },
    };
  },

  // The peak passes x at the positive root τ of b²τ² + 2ετ = x², counted from when the cloud was a point.
  "Peak and arrival of a passing cloud": ({ between, scale, oneOf }) => {
    const [diffusion, age, place] = [scale(1e-4, 3e-3), between(0.1, 0.3), between(0.5, 0.9)];
    /** @param {number} time */
    const value = (time) => Math.sqrt(age / time) * Math.exp(-((place - time) ** 2) / (4 * diffusion * time));
    const peak = Math.hypot(diffusion, place) - diffusion;
    const early = peak - between(0.5, 2) * Math.sqrt(2 * diffusion * peak);
    return {
      domain: { box: [[-0.3], [2]] },
      diffusion,
      velocity: [1],
      initial: `exp(-(x - ${age})^2/${4 * diffusion * age})`,
      time: { end: 1 },
      boundary: [{ on: "left", inflow: 0 }],
      goal: {
        at: [place],
        ...oneOf(
          { when: "max", reference: value(peak) },
          { when: "first", reaches: value(early), reference: early - age },
        ),
      },
    };
  },

  // Both species move alike, so their sum is conserved and their difference decays at the sum of the rates.
  "Two species in any units, exchanging at any rate": ({ scale, between }) => {
    const [rate, share, unit, diffusion] = [
      scale(0.1, 1e6),
      between(0.2, 0.8),
      scale(1e-9, 1e9),
      scale(0.01, 0.1),
    ];
    const exchange = `${rate}*(${share}*a - ${1 - share}*b/${unit})`;
    const wave = Math.exp(-diffusion * Math.PI ** 2);
    return {
      domain: { box: [[0], [1]] },
      diffusion,
      time: { end: 1 },
      species: { a: { reaction: exchange, initial: "1 + cos(pi*x)" }, b: { source: `${unit}*${exchange}` } },
      goal: { at: [0], of: "b", reference: -unit * share * Math.expm1(-rate) * (1 + wave) },
    };
  },
};
