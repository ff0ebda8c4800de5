// The geometry behind the pictures, against closed forms.

import assert from "node:assert/strict";
import { test } from "node:test";
import { evenLines, gridFrame, sceneOf, wallLines } from "../support/frames.js";
import { importSource } from "../support/source.js";

const drawing = await importSource("tests/support/drawing.js");
const { compose, readView, toScreen } = drawing;

const close = (found, expected, tolerance) =>
  assert.ok(Math.abs(found - expected) <= tolerance, `${found} is not ${expected}`);

const unitBox = { low: [0, 0, 0], size: [1, 1, 1] };
const grid = (dimension, cells) => Array(dimension).fill(evenLines(cells));
const solutionOf = (frame) => ({ values: frame.solution, perCell: false });
const picture = (frame, view = {}, more = {}) =>
  compose({ frame, view: readView(view), width: 600, height: 450, bare: false, lit: true, ...more });

function cornersOf(pieces) {
  return Array.from({ length: pieces.length / 8 }, (_, i) => {
    const [x, y, z, cell, ...weights] = pieces.subarray(8 * i, 8 * i + 8);
    return { place: [x, y, z], cell, weights };
  });
}

function areaOf(pieces) {
  const corners = cornersOf(pieces);
  let area = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b] = [1, 2].map((k) => corners[i + k].place.map((part, axis) => part - corners[i].place[axis]));
    area +=
      Math.hypot(...[0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])) /
      2;
  }
  return area;
}

test("a profile reproduces polynomials of the element's degree, also along edges", () => {
  for (const dimension of [1, 2, 3]) {
    for (const degree of [1, 2, 3, 4]) {
      const field = (x, y = 0, z = 0) => (0.3 + x - 2 * y + 0.5 * z) ** degree;
      const frame = gridFrame(grid(dimension, 4), degree, field);
      for (const ends of [
        [
          [0.03, 0.9, 0.2],
          [0.95, 0.1, 0.7],
        ],
        [
          [0, 0.5, 0.25],
          [1, 0.5, 0.25],
        ],
        [
          [1, 1, 1],
          [0, 0, 0],
        ],
      ]) {
        const [from, to] = ends.map((end) => end.map((part, axis) => (axis < dimension ? part : 0)));
        const { shares, values } = drawing.profileOf(frame, solutionOf(frame), from, to);
        close(shares[0], 0, 1e-12);
        close(shares.at(-1), 1, 1e-12);
        shares.forEach((share, i) => {
          assert.ok(i === 0 || share >= shares[i - 1] - 1e-15);
          close(values[i], field(...drawing.between(from, to, share)), 1e-11);
        });
      }
    }
  }
});

test("curved cells are drawn, searched and cut along their curves, however thin", () => {
  // The unit square, sheared along the parabola y = x². A layer a ten-thousandth thick lies along it.
  const frame = gridFrame([evenLines(2), [0, 1e-4, 1]], 2, (x, y) => x + Math.min(y, 1e-4) * 1e4);
  const points = frame.points.map((part, i) => (i % 2 ? part + frame.points[i - 1] ** 2 : part));
  const bent = { ...frame, points, curved: true };
  const box = { low: [0, 0, 0], size: [0.25, 1, 1] };
  const pieces = drawing.clipCells(bent, drawing.cellsMeeting(bent, drawing.bandsOf(box, 2)), box);
  close(areaOf(pieces), 1 - 0.25 ** 2 / 3, 1e-4);

  const { cell, at } = drawing.locate(bent, [0.3, 0.09 + 0.4e-4, 0]);
  close(drawing.valueInCell(bent, solutionOf(bent), cell, at), 0.7, 1e-5);
  assert.equal(drawing.locate(bent, [0.3, 1.1, 0]), undefined);

  const { shares, values, crossings } = drawing.profileOf(bent, solutionOf(bent), [0, 0.5, 0], [0.6, 0.5, 0]);
  shares.forEach((share, i) => close(values[i], 1 + 0.6 * share, 1e-5));
  assert.equal(crossings.length, 5);
});

test("a profile finds a layer a millionth wide", () => {
  const frame = gridFrame([wallLines(24), evenLines(2)], 2, (x) => Math.exp((x - 1) / 1e-6));
  const { shares, values } = drawing.profileOf(frame, solutionOf(frame), [0, 0.1, 0], [1, 0.8, 0]);
  const integral = shares.reduce(
    (sum, share, i) => (i ? sum + ((share - shares[i - 1]) * (values[i] + values[i - 1])) / 2 : 0),
    0,
  );
  close(integral, 1e-6, 5e-8);
});

test("a hole breaks the profile, and the exact solution is not asked about it", async () => {
  const whole = gridFrame([evenLines(4)], 1, (x) => x);
  const frame = { ...whole, cells: whole.cells.filter((_, i) => i >> 1 !== 1) };
  const line = [
    [0, 0, 0],
    [1, 0, 0],
  ];
  const profile = drawing.profileOf(frame, solutionOf(frame), ...line);
  assert.deepEqual(profile.values, [0, 0.25, NaN, 0.5, 0.75, 0.75, 1]);
  const exact = await drawing.exactCurve(async (points) => points.map((x) => x * x), line, profile, 1, 0);
  assert.ok(exact.shares.every((share) => share <= 0.25 || share >= 0.5));
  exact.values.forEach((value, i) => Number.isNaN(value) || close(value, exact.shares[i] ** 2, 1e-15));
});

test("a plane cuts a cube in one unit square, whether or not it lies on facets", () => {
  const field = (x, y, z) => x * y - z * z;
  const frame = gridFrame(grid(3, 4), 2, field);
  for (const axis of [0, 1, 2]) {
    for (const coordinate of [0, 0.37, 0.5, 0.75, 1]) {
      const pieces = drawing.slice(frame, { axis, coordinate }, unitBox, coordinate > 0.5 ? -1 : 1);
      close(areaOf(pieces), 1, 1e-6);
      for (const { place, cell, weights } of cornersOf(pieces)) {
        close(place[axis], coordinate, 1e-7);
        close(drawing.valueInCell(frame, solutionOf(frame), cell, weights), field(...place), 1e-6);
      }
    }
  }
});

test("isosurfaces have the area of a hexagon, and converge to a sphere's with the degree", async () => {
  const errors = await Promise.all(
    [1, 2, 4].map(async (degree) => {
      const tilted = gridFrame(grid(3, 3), degree, (x, y, z) => x + y + z);
      assert.equal(drawing.latticeTetrahedra(tilted).length, degree ** 3);
      close(
        areaOf(await drawing.isosurface(tilted, tilted.solution, 1.5, unitBox)),
        0.75 * Math.sqrt(3),
        1e-6,
      );
      const ball = gridFrame(grid(3, 6), degree, (...point) =>
        point.reduce((sum, part) => sum + (part - 0.5) ** 2, 0),
      );
      return Math.abs(
        areaOf(await drawing.isosurface(ball, ball.solution, 0.16, unitBox)) / (0.64 * Math.PI) - 1,
      );
    }),
  );
  assert.ok(errors[1] < errors[0] / 3 && errors[2] < errors[1] / 3, String(errors));
});

test("a close-up of stretched cells fills its box and keeps its values in single precision", () => {
  const frame = gridFrame([wallLines(30), evenLines(3)], 1, (x) => (1 - x) * 1e8);
  const box = { low: [1 - 1e-8, 0.4, 0], size: [1e-8, 1e-8, 1] };
  const pieces = drawing.clipCells(frame, drawing.cellsMeeting(frame, drawing.bandsOf(box, 2)), box);
  close(areaOf(pieces), 1, 1e-6);
  for (const { place, cell, weights } of cornersOf(pieces)) {
    close(drawing.valueInCell(frame, solutionOf(frame), cell, weights), 1 - place[0], 1e-6);
  }
});

test("a cell's size is its least height", () => {
  const frame = gridFrame(
    [
      [0, 3],
      [0, 4],
    ],
    1,
    () => 0,
  );
  for (const height of drawing.leastHeights(frame)) close(height, 2.4, 1e-14);
});

test("picking inverts drawing, on a map, a surface and a cutting plane", () => {
  const flat = gridFrame([evenLines(5, -2, 4), evenLines(4, 10, 13)], 2, (x, y) => x * x + 3 * y);
  const solid = gridFrame(grid(3, 2), 1, (x, y, z) => x + y + z);
  for (const [frame, view, point, value] of [
    [flat, {}, [1.2, 11, 0], 34.44],
    [flat, { style: "surface", camera: { elevation: 50 } }, [1.2, 11, 0], 34.44],
    [flat, { style: "surface", camera: { elevation: 90 } }, [1.2, 11, 0], 34.44],
    [solid, { plane: { axis: 0, position: 0.3 } }, [0.3, 0.2, 0.9], 1.4],
  ]) {
    const shown = picture(frame, view);
    const found = drawing.pointUnder(shown, toScreen(shown.projection, drawing.displayedPoint(shown, point)));
    found.forEach((part, axis) => close(part, point[axis], 1e-4));
    assert.equal(drawing.readingAt(shown, found)[0], `u = ${value}`);
    assert.equal(drawing.pointUnder(shown, [1, 1]), undefined);
  }
});

test("a ridge hides what lies behind it from the pointer", () => {
  const ridge = gridFrame(grid(2, 8), 1, (x, y) => Number(y === 0.5));
  const shown = picture(ridge, { style: "surface", camera: { azimuth: 0, elevation: 20 } });
  const [, y] = drawing.pointUnder(shown, toScreen(shown.projection, [0.4, 0.8, 0]));
  assert.ok(y > 0.375 && y < 0.5, String(y));
});

test("zooming keeps the point under the pointer, and reaches a wall from beside it", () => {
  const frame = gridFrame(grid(2, 2), 1, (x) => x);
  const zoomIn = (shown, position) => picture(frame, { camera: drawing.zoomed(shown, 4, position) });
  let shown = picture(frame, { camera: { zoom: 2 } });
  const target = drawing.pointUnder(shown, [200, 150]);
  for (let i = 0; i < 12; i++) shown = zoomIn(shown, [200, 150]);
  toScreen(shown.projection, target).forEach((part, axis) => close(part, [200, 150][axis], 1e-3));
  shown = picture(frame);
  for (let i = 0; i < 12; i++) shown = zoomIn(shown, [560, 150]);
  close(shown.projection.window.low[0] + shown.projection.window.size[0], 1, 1e-15);
});

test("overshoots are marked against the data's range, widened by the exact values at the nodes", () => {
  const wiggly = (x) => (x === 0.5 ? 1.3 : x);
  const frame = gridFrame(grid(1, 4), 1, wiggly);
  const scene = sceneOf(frame, { least: 0, greatest: 1 });
  const { range, marks } = picture(frame, {}, { scene }).field;
  assert.deepEqual({ range, marks }, { range: [0, 1], marks: [false, true] });
  assert.deepEqual(picture(frame, { overshoots: false }, { scene }).field.range, [0, 1.3]);
  assert.deepEqual(picture(gridFrame(grid(1, 4), 1, wiggly, { exact: wiggly }), {}, { scene }).field.marks, [
    false,
    false,
  ]);
});

test("a line plot holds a curve that peaks between its nodes", () => {
  const frame = gridFrame([[0, 1]], 3, (x) => 13.5 * x * (x - 1 / 3) * (1 - x));
  const peak = (4 + Math.sqrt(7)) / 9;
  close(picture(frame).field.heights[1], 13.5 * peak * (peak - 1 / 3) * (1 - peak), 1e-4);
});

test("constant and zero fields get a scale", () => {
  for (const value of [0, -300, 1e-60]) {
    for (const field of ["solution", "dual", "indicators", "size", "error"]) {
      const shown = picture(
        gridFrame(grid(2, 2), 1, () => value),
        { field },
      ).field;
      const share = drawing.shareOf(shown, shown.values[0]);
      assert.ok(share >= 0 && share <= 1, `${field} of ${value}: ${share}`);
    }
  }
});

test("tick labels are short, distinct, and mean their values at any zoom", () => {
  for (const start of [0, 1 - 1e-6, -0.3333, 273.15, 6.02e7]) {
    for (const width of [1e-6, 3.7e-3, 0.9, 50, 2e9]) {
      const { marks, offset, unit } = drawing.linearTicks(start, start + width, 5);
      assert.ok(marks.length >= 2 && new Set(marks.map(({ label }) => label)).size === marks.length);
      for (const { value, label } of marks) {
        assert.ok(label.length <= 8 && value >= start && value <= start + width, label);
        close(offset + unit * Number(label.replace("−", "-")), value, width / 50);
      }
    }
  }
  assert.equal(drawing.axisTitle("x", drawing.linearTicks(1 - 4e-6, 1, 4)), "(x − 1) / 10⁻⁶");
  const labels = (...range) =>
    drawing
      .logTicks(...range, 5)
      .marks.map(({ label }) => label)
      .join(" ");
  assert.equal(labels(3e-9, 0.2), "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻²");
  assert.equal(labels(400, 6000), "500 1,000 2,000 5,000");
});

test("colour maps change lightness one way, and opposite values are equally light", () => {
  const lightness = (ramp, i) => {
    const [r, g, b] = [...ramp.subarray(4 * i, 4 * i + 3)].map((part) => (part / 255) ** 2.2);
    return Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b);
  };
  for (let i = 0; i < 120; i += 10) {
    for (const dark of [false, true]) {
      const ramp = drawing.rampOf("diverging", dark);
      close(lightness(ramp, i), lightness(ramp, 254 - i), 0.04);
      close(lightness(ramp, i + 10) - lightness(ramp, i), dark ? -0.042 : 0.043, 0.012);
    }
    assert.ok(
      lightness(drawing.rampOf("sequential", false), 2 * i + 20) >
        lightness(drawing.rampOf("sequential", false), 2 * i),
    );
  }
});

test("any value reads as a valid view, and a view survives JSON", () => {
  for (const damaged of [null, 7, "x", [], { camera: { zoom: "9", centre: null }, field: "mood", cut: 3 }]) {
    assert.deepEqual(readView(damaged), drawing.defaultView);
  }
  const view = readView({
    camera: { zoom: 1e30, centre: [2, 0.1] },
    cut: [
      [0, 1],
      [1, 0],
    ],
    isosurface: null,
  });
  assert.deepEqual([view.camera.zoom, view.camera.centre], [1e9, [1, 0.1, 0.5]]);
  assert.deepEqual(readView(JSON.parse(JSON.stringify(view))), view);
});

test("charts leave out what is unknown or zero, and published points alone make no chart", () => {
  const cycles = [0, -1e-3].map((estimate, cycle) => ({
    cycle,
    dofs: 9,
    totalDofs: 90,
    steps: 10,
    estimate,
    error: null,
    effectivity: null,
  }));
  const runs = [{ label: "run", cycles }];
  assert.deepEqual(
    drawing.plotOf("convergence", runs).series.map(({ points }) => points),
    [[{ x: 180, y: 1e-3, selected: false }]],
  );
  assert.equal(drawing.plotOf("effectivity", runs, { published: "hump" }), undefined);
  assert.equal(drawing.plotOf("steps", runs), undefined);
});

test("the error chart runs from left to right while the mesh shrinks, and has the error bar", () => {
  const cycles = [500, 200, 300].map((dofs, cycle) => ({
    ...{ cycle, dofs, totalDofs: dofs, steps: 0 },
    ...{ estimate: -(0.5 ** cycle), errorBar: 3 * 0.5 ** cycle, error: null },
  }));
  const { series } = drawing.plotOf("convergence", [{ label: "run", cycles }]);
  assert.deepEqual(
    series.map(({ mark, points }) => `${mark}: ${points.map(({ x, y }) => `${y} at ${x}`).join(", ")}`),
    ["band: 3 at 500, 1.5 at 700, 0.75 at 1000", "solid: 1 at 500, 0.5 at 700, 0.25 at 1000"],
  );
});

test("a chart leaves out a label that would touch its neighbour", () => {
  const marks = [30_000, 100_000, 300_000].map((value) => ({ value, label: value.toLocaleString("en-US") }));
  const labels = (place) => drawing.footLabels({ marks }, place, 400).map(({ label }) => label);
  assert.deepEqual(
    labels((value) => 100 * Math.log10(value / 10_000)),
    ["30,000", "100,000"],
  );
  assert.deepEqual(
    labels((value) => value / 1000),
    ["30,000", "100,000", "300,000"],
  );
});

test("a chosen colour scale always has a bar of some length, and a logarithmic one a positive range", () => {
  const frame = { dimension: 2, degree: 1, solution: new Float64Array([-0.01, 0.5, 2]) };
  const fieldWith = (colours) => drawing.fieldOf(frame, readView({ colours }));
  assert.deepEqual(fieldWith({ low: 0, high: 1 }).range, [0, 1]);
  assert.deepEqual(fieldWith({ low: 3, high: 1 }).range, [-0.01, 2]);
  const log = fieldWith({ log: true });
  assert.deepEqual(log.range, [2e-4, 2]);
  assert.ok(Math.abs(drawing.shareOf(log, 0.02) - 0.5) < 1e-12 && drawing.shareOf(log, -0.01) < 0);
  const ends = [null, "1", -5, 0, 1, 5];
  for (const colours of ends.flatMap((low) =>
    ends.flatMap((high) => [true, false].map((log) => ({ low, high, log }))),
  )) {
    const [low, high] = fieldWith(colours).range;
    assert.ok(
      low < high && Number.isFinite(high - low) && (low > 0 || !colours.log),
      JSON.stringify(colours),
    );
  }
});

test("the streamlines of a computed rotation are circles, run anticlockwise", () => {
  const still = gridFrame(grid(2, 4), 2, () => 0);
  const { points } = still;
  const velocity = points.map((_, i) => (i % 2 === 0 ? 0.5 - points[i + 1] : points[i - 1] - 0.5));
  const { flowLines } = picture({ ...still, velocity }, {}, { scene: sceneOf(still) }).scene;
  assert.ok(flowLines.length >= 8);
  for (const line of flowLines) {
    const centred = line.map((coordinate) => coordinate - 0.5);
    const [x, y, nextX, nextY] = centred;
    assert.ok(x * nextY > y * nextX);
    for (let i = 0; i < line.length; i += 2)
      close(Math.hypot(centred[i], centred[i + 1]), Math.hypot(x, y), 1e-3);
  }
});
