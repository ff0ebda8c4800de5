// Problems to start one's own from. None needs a formula to be changed.

import { automaticColours, defaultView, type View } from "../render/view.ts";
import type { JsonObject } from "../shared/json.ts";

/** Beside the high values at a point source, a plume shows only on a logarithmic scale. */
export const viewFor = ({ pointSources }: JsonObject): View =>
  pointSources ? { ...defaultView, colours: { ...automaticColours, log: true } } : defaultView;

export const templates: [name: string, problem: JsonObject][] = [
  [
    "A spill in a river",
    {
      version: 1,
      title: "A spill in a river",
      notes:
        "In metres, seconds and grams. 10 g/s are spilt for 20 s. How high does the concentration at the intake get, and when?",
      label: "Concentration",
      unit: "g/m²",
      domain: {
        box: [
          [0, 0],
          [100, 20],
        ],
      },
      diffusion: 0.3,
      velocity: [0.5, 0],
      pointSources: [{ at: [15, 8], rate: "if(t < 20, 10, 0)" }],
      time: { end: 240 },
      boundary: [{ on: "left", inflow: 0 }],
      goal: { type: "point", at: [75, 13], when: "max" },
      stop: { relativeTolerance: 0.02 },
    },
  ],
  [
    "A leak in an aquifer",
    {
      version: 1,
      title: "A leak in an aquifer",
      notes: "In metres, days and grams. What does a steady leak bring to a well?",
      label: "Concentration",
      unit: "g/m²",
      domain: {
        box: [
          [0, 0],
          [400, 200],
        ],
      },
      velocity: [0.3, 0],
      dispersivity: { longitudinal: 10, transverse: 1 },
      decay: 0.001,
      pointSources: [{ at: [80, 100], rate: 100 }],
      boundary: [{ on: "left", inflow: 0 }],
      goal: { type: "point", at: [280, 120] },
      stop: { relativeTolerance: 0.01 },
    },
  ],
  [
    "Breakthrough in a column",
    {
      version: 1,
      title: "Breakthrough in a column",
      notes:
        "In metres and days. A sorbing solute is fed into a clean column. When does half of the feed's concentration come out?",
      domain: { box: [[0], [1]] },
      velocity: [0.5],
      dispersivity: { longitudinal: 0.02 },
      capacity: 2,
      time: { end: 8 },
      boundary: [{ on: "left", inflow: 1 }],
      goal: { type: "point", at: [1], when: "first", reaches: 0.5 },
    },
  ],
  [
    "Heat in a solid",
    {
      version: 1,
      title: "Heat in a solid",
      notes:
        "In metres, watts and °C; the diffusion is the conductivity. A hot pipe lies in a concrete floor. How many watts does each metre of it give off?",
      label: "Temperature",
      unit: "°C",
      domain: {
        outline: {
          box: [
            [0, 0],
            [0.3, 0.15],
          ],
        },
        holes: [{ circle: [0.15, 0.06], radius: 0.02, name: "pipe" }],
        curved: true,
      },
      diffusion: 1.4,
      boundary: [
        { on: "pipe", value: 40 },
        { on: "top", transfer: 10, ambient: 20 },
      ],
      goal: { type: "flux", on: "pipe" },
    },
  ],
];
