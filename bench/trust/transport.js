// Random linear problems, each with its answer in closed form.

/** @import { Family } from "./sample.js" */

/** @type {Record<string, Family>} */
export const transport = {
  "Content of an outflow layer": ({ scale }) => {
    const [length, speed, peclet] = [scale(1e-3, 1e3), scale(1e-6, 10), scale(1, 1e6)];
    return {
      domain: { box: [[0], [length]] },
      diffusion: (speed * length) / peclet,
      velocity: [speed],
      boundary: [{ on: "left", value: 0 }, { value: 1 }],
      goal: { reference: length * (1 / peclet - 1 / Math.expm1(peclet)) },
    };
  },

  "Point in a drifting puff": ({ between, scale }) => {
    const [diffusion, angle, offset, variance] = [
      scale(1e-4, 2e-3),
      between(0, 1.5),
      between(0, 0.06),
      0.003,
    ];
    const [velocity, spread] = [[0.3 * Math.cos(angle), 0.3 * Math.sin(angle)], variance + 2 * diffusion];
    return {
      domain: {
        box: [
          [-0.5, -0.5],
          [0.8, 0.8],
        ],
      },
      diffusion,
      velocity,
      initial: `exp(-(x^2 + y^2)/${2 * variance})`,
      time: { end: 1 },
      boundary: [{ value: 0 }],
      goal: {
        at: [velocity[0] + offset, velocity[1]],
        reference: (variance / spread) * Math.exp(-(offset ** 2) / 2 / spread),
      },
    };
  },

  "Length of a spill above a limit": ({ between, scale }) => {
    const [variance, diffusion, share] = [scale(1e-5, 1e-3), scale(1e-6, 3e-4), between(0.1, 0.8)];
    const spread = variance + 2 * diffusion;
    return {
      domain: { box: [[0], [1]] },
      diffusion,
      velocity: [between(0.1, 0.4)],
      initial: `exp(-(x - 0.3)^2/${2 * variance})`,
      time: { end: 1 },
      boundary: [{ on: "left", value: 0 }],
      goal: {
        of: `u > ${share * Math.sqrt(variance / spread)}`,
        reference: 2 * Math.sqrt(-2 * spread * Math.log(share)),
      },
    };
  },

  "Many short pulses": ({ scale, oneOf }) => {
    const [count, period, duty] = [Math.round(scale(20, 20000)), scale(1e-6, 1e3), scale(1e-4, 0.3)];
    const pulses = `mod(t, ${period}) < ${duty * period}`;
    return {
      domain: { box: [[0], [1]] },
      diffusion: 1 / (count * period),
      time: { end: count * period },
      ...oneOf({ source: `2*x*(${pulses})` }, { boundary: [{ on: "left", flux: pulses }] }),
      goal: { reference: count * duty * period },
    };
  },

  // Keller's duality gives the geometric mean.
  Checkerboard: ({ scale }) => {
    const contrast = scale(2, 20);
    return {
      domain: {
        box: [
          [0, 0],
          [1, 1],
        ],
      },
      diffusion: `if((x - 0.5)*(y - 0.5) > 0, ${contrast}, 1)`,
      boundary: [
        { on: "left", value: 1 },
        { on: "right", value: 0 },
      ],
      goal: { type: "flux", on: "left", reference: Math.sqrt(contrast) },
    };
  },

  // Once the transient is gone, the surface is q R / (5ε) above the mean.
  "Heated ball, written with a velocity": ({ between, scale }) => {
    const [radius, diffusion, age] = [scale(1e-6, 1), scale(1e-14, 1), between(1, 10)];
    return {
      domain: { box: [[0], [radius]] },
      diffusion,
      velocity: [`-${2 * diffusion}/x`],
      time: { end: (age * radius ** 2) / diffusion },
      boundary: [{ on: "right", flux: diffusion / radius }],
      goal: { at: [radius], reference: 3 * age + 0.2 },
    };
  },

  "Insulated body after a long time": ({ between, scale }) => {
    const [age, edge, decay] = [scale(1e2, 1e10), between(0.1, 0.9), between(0, 1) < 0.5 ? 0 : between(0, 2)];
    return {
      domain: {
        box: [
          [0, 0],
          [1, 1],
        ],
      },
      diffusion: 1,
      decay: decay / age,
      initial: `1 + (x < ${edge})`,
      time: { end: age },
      goal: { at: [0.5, 0.5], reference: (1 + edge) * Math.exp(-decay) },
    };
  },
};
