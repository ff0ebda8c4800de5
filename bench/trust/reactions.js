// Random problems with reactions, each with its answer in closed form.

/** @import { Family } from "./sample.js" */

/** @type {Record<string, Family>} */
export const reactions = {
  // u = u₀ (1 − x/x₀)^p with p = 2/(1 − n) up to x₀, and 0 beyond.
  "Dead zone of a reaction of order below 1": ({ between, scale, oneOf }) => {
    const [order, u0, length, diffusion] = [
      oneOf(0, 0.3, 0.5, 0.75),
      scale(0.01, 100),
      scale(1e-3, 10),
      scale(1e-9, 1),
    ];
    const [power, reach] = [2 / (1 - order), between(0.1, 0.9) * length];
    const rate = (diffusion * power * (power - 1) * u0 ** (1 - order)) / reach ** 2;
    return {
      domain: { box: [[0], [length]] },
      diffusion,
      reaction: order === 0 ? `${rate}*(u > 0)` : `${rate}*u^${order}`,
      boundary: [{ on: "left", value: u0 }],
      goal: oneOf(
        { reference: (u0 * reach) / (power + 1) },
        { type: "flux", on: "left", reference: (diffusion * u0 * power) / reach },
      ),
    };
  },

  // u = (1 + x/a)^−p with p = 2/(n − 1).
  "Fast reaction of order above 1": ({ between, scale, oneOf }) => {
    const [order, depth, x] = [oneOf(1.5, 2, 3), scale(1e-3, 0.3), between(0.05, 0.9)];
    const power = 2 / (order - 1);
    const u = (/** @type {number} */ at) => (1 + at / depth) ** -power;
    return {
      domain: { box: [[0], [1]] },
      diffusion: 1,
      reaction: `${(power * (power + 1)) / depth ** 2}*u^${order}`,
      boundary: [{ on: "left", value: 1 }, { value: u(1) }],
      goal: oneOf({ at: [x], reference: u(x) }, { type: "flux", on: "left", reference: power / depth }),
    };
  },

  // The first integral, in a strip so deep that nothing is left at its end.
  "Saturating uptake": ({ scale, oneOf }) => {
    const [half, rate, width] = [scale(1e-5, 1), scale(500, 1e4), oneOf(0, 0.25)];
    return {
      domain: {
        box: width
          ? [
              [0, 0],
              [1, width],
            ]
          : [[0], [1]],
      },
      diffusion: 1,
      reaction: `${rate}*u/(${half} + u)`,
      boundary: [{ on: "left", value: 1 }],
      goal: {
        type: "flux",
        on: "left",
        reference: (width || 1) * Math.sqrt(2 * rate * (1 - half * Math.log1p(1 / half))),
      },
    };
  },

  // A wave of speed √(2ε) (½ − a), whose integral is its position.
  "Bistable front": ({ between, scale }) => {
    const [diffusion, threshold, way] = [scale(1e-5, 1e-4), between(0.1, 0.42), between(0.05, 0.4)];
    return {
      domain: { box: [[0], [1]] },
      diffusion,
      reaction: `u*(u - 1)*(u - ${threshold})`,
      initial: `1/(1 + exp((x - 0.3)/${Math.sqrt(2 * diffusion)}))`,
      time: { end: way / Math.sqrt(2 * diffusion) / (0.5 - threshold) },
      goal: { reference: 0.3 + way },
    };
  },

  "Logistic growth from a seed": ({ scale }) => {
    const [seed, rate, capacity, growth] = [
      scale(1e-9, 0.1),
      scale(1e-5, 10),
      scale(1e-2, 1e4),
      scale(5, 3000),
    ];
    return {
      domain: { box: [[0], [1]] },
      diffusion: 0.01 * rate,
      reaction: `-${rate}*u*(1 - u/${capacity})`,
      initial: seed * capacity,
      time: { end: growth / rate },
      goal: { reference: capacity / (1 + (1 / seed - 1) * Math.exp(-growth)) },
    };
  },

  // u^(1 − n) falls at a constant rate until nothing is left, so ∫ u dt is finite.
  "A batch that runs out": ({ between, scale, oneOf }) => {
    const [order, u0, life] = [oneOf(0, 0.5), scale(0.1, 100), scale(1, 1e4)];
    const rate = u0 ** (1 - order) / (1 - order) / life;
    return {
      domain: { box: [[0], [1]] },
      diffusion: 1 / life,
      reaction: order === 0 ? `${rate}*(u > 0)` : `${rate}*sqrt(u)`,
      initial: u0,
      time: { end: between(1.1, 5) * life },
      goal: { when: "all", reference: (u0 * life * (1 - order)) / (2 - order) },
    };
  },

  // Each wall carries half a kink tanh(x/√(2ε)). u = 0 solves the equation too.
  "Two steady states": ({ scale, oneOf }) => {
    const [diffusion, seed] = [scale(1e-5, 1e-3), oneOf(1, -1) * scale(1e-3, 2)];
    return {
      domain: { box: [[0], [1]] },
      diffusion,
      reaction: "u^3 - u",
      initial: `${seed}*x*(1 - x)`,
      boundary: [{ value: 0 }],
      goal: { reference: Math.sign(seed) * (1 - 2 * Math.sqrt(2 * diffusion) * Math.LN2) },
    };
  },
};
