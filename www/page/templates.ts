// Problems to start one's own from. None needs a formula to be changed.

import type { JsonObject } from "../shared/json.ts";

export const templates: [name: string, problem: JsonObject][] = [
  [
    "A spill in a river",
    {
      version: 1,
      title: "A spill in a river",
      notes:
        "In metres, seconds and grams. 10 g/s are spilt for 20 s into a river 1 m deep. How high does the concentration at the intake get, and when?",
      label: "Concentration",
      unit: "g/m³",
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
      notes: "In metres, days and grams. What does a steady leak bring to a well? The water stands 1 m deep.",
      label: "Concentration",
      unit: "g/m³",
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
      label: "Concentration",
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
      goal: { type: "flux", on: "pipe", label: "Heat given off", unit: "W/m" },
    },
  ],
  [
    "Water heated in a pipe",
    {
      version: 1,
      title: "Water heated in a pipe",
      notes:
        "In centimetres, seconds and °C; x is the radius. Water at 20 °C seeps up a short piece of pipe whose wall is held at 80 °C. How warm is it in the middle of the outlet?",
      label: "Temperature",
      unit: "°C",
      domain: {
        box: [
          [0, 0],
          [1, 1.5],
        ],
        symmetry: "axial",
      },
      flow: {
        model: "stokes",
        viscosity: 0.01,
        boundary: [
          { on: "bottom", pressure: 0.001 },
          { on: "top", pressure: 0 },
        ],
      },
      diffusion: 0.0015,
      boundary: [
        { on: "bottom", inflow: 20 },
        { on: "right", value: 80 },
      ],
      goal: { type: "point", at: [0, 1.5] },
      stop: { tolerance: 0.05 },
    },
  ],
  [
    "Reacting species",
    {
      version: 1,
      title: "Reacting species",
      notes:
        "In metres and hours. Ammonium from an outfall turns into nitrite, and that into nitrate. How much nitrite reaches the intake?",
      unit: "g/m³",
      domain: {
        box: [
          [0, 0],
          [200, 50],
        ],
      },
      diffusion: 10,
      velocity: [20, 0],
      parameters: {
        k1: { value: 0.3, min: 0, max: 1, label: "Rate of ammonium to nitrite" },
        k2: { value: 0.2, min: 0, max: 1, label: "Rate of nitrite to nitrate" },
      },
      boundary: [{ on: "left", inflow: 0 }],
      species: {
        ammonium: { decay: "k1", pointSources: [{ at: [30, 20], rate: 1000 }] },
        nitrite: { decay: "k2", source: "k1*ammonium" },
        nitrate: { source: "k2*nitrite" },
      },
      goal: { type: "point", at: [160, 30], of: "nitrite" },
      stop: { relativeTolerance: 0.01 },
    },
  ],
];
