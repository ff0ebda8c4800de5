// Each test solves the problems of one lesson's figures, and checks what the lesson says of them.

import assert from "node:assert/strict";

import { test } from "node:test";
import { check, Run } from "../support/bindings.js";
import { importSource } from "../support/source.js";

const problems = await importSource("www/lessons/problems.ts");

/** `sliders` are moved as a reader would. */
function solve(original, sliders = {}) {
  const problem = structuredClone(original);
  for (const [name, value] of Object.entries(sliders)) problem.parameters[name].value = value;
  const run = new Run(check(problem), true);
  while (run.step().type !== "done");
  const [report, slabs] = [run.report(), run.slabs()];
  assert.notEqual(report.stopped, "failed", report.message);
  const frames = [...slabs.keys()].map((slab) => run.frame(slab));
  run.free();
  return {
    ...report,
    slabs,
    frames,
    frame: frames.at(-1),
    first: report.cycles[0],
    last: report.cycles.at(-1),
  };
}

function between(value, low, high) {
  assert.ok(low <= value && value <= high, `${value} is not in ${low}…${high}`);
}

const nodesOf = ({ points, dimension, solution, dual, error }) =>
  Array.from(solution, (u, node) => {
    const [x, y] = points.subarray(node * dimension, (node + 1) * dimension);
    return { x, y, u, dual: dual[node], error: error?.[node] };
  });

function cellsOf(frame) {
  const [nodes, size] = [nodesOf(frame), frame.lattice.length / 3];
  return Array.from({ length: frame.cells.length / size }, (_, cell) => {
    const [a, b, c] = [0, 1, 2].map((corner) => nodes[frame.cells[cell * size + corner]]);
    const length = Math.max(
      ...[
        [a, b],
        [b, c],
        [c, a],
      ].map(([p, q]) => Math.hypot(p.x - q.x, p.y - q.y)),
    );
    const width = Math.abs((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / length;
    return { x: (a.x + b.x + c.x) / 3, y: (a.y + b.y + c.y) / 3, length, width };
  });
}

const share = (items, holds) => items.filter(holds).length / items.length;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const nearest = (items, x, y) =>
  items.reduce((a, b) => (Math.hypot(b.x - x, b.y - y) < Math.hypot(a.x - x, a.y - y) ? b : a));
const offFront = ({ x, y }) => Math.abs(2 * x - y - 0.25) / Math.sqrt(5);

/** How often a solution in one dimension turns from rising to falling, or back. The true one does so once. */
function turns({ frame }) {
  const u = nodesOf(frame)
    .sort((a, b) => a.x - b.x)
    .map((node) => node.u);
  return u.filter((value, i) => (value - u[i - 1]) * (u[i + 1] - value) < 0).length;
}

test("Galerkin wiggles until the cell Péclet number is 1, and SUPG trades the wiggles for a wide layer", () => {
  const galerkin = solve(problems.galerkinWall);
  assert.ok(galerkin.last.max > 1.5 && turns(galerkin) > 5);
  assert.ok(turns(solve(problems.galerkinWall, { eps: 0.012 })) > 1);
  for (const eps of [0.025, 0.1]) assert.equal(turns(solve(problems.galerkinWall, { eps })), 1);

  const supg = solve(problems.supgWall);
  assert.ok(supg.last.max < 1 && turns(supg) === 1);
  for (const { x, error } of nodesOf(supg.frame)) if (x < 0.86) between(error, -0.002, 0.002);

  assert.ok(Math.abs(galerkin.last.error) < Math.abs(supg.last.error));
  const errorAtPoint = ({ frame }) =>
    Math.abs(nodesOf(frame).find(({ x }) => Math.abs(x - 0.85) < 1e-6).error);
  assert.ok(errorAtPoint(galerkin) > 100 * errorAtPoint(supg));
});

test("the dual is a plume upstream of the intake, and its value at the pipe is the goal", () => {
  const { frame, last } = solve(problems.river);
  const nodes = nodesOf(frame);
  between(last.goal, 2.15, 2.25);
  between(nearest(nodes, 0.4, 0.5).dual, 2.05, 2.35);
  assert.ok(nearest(nodes, 1, 0.6).dual > 4);
  for (const [x, y] of [
    [1.6, 0.6],
    [1.3, 0.3],
    [1.3, 0.9],
  ])
    between(nearest(nodes, x, y).dual, -0.05, 0.05);
  between(solve(problems.river, { a: 1.7 }).last.goal, -0.01, 0.01);
});

test("a point goal refines the front up to the point; the other two refine all of it", () => {
  const onFront = (problem) => cellsOf(solve(problem).frame).filter((cell) => offFront(cell) < 0.05);
  const [whole, point, residual] = [problems.frontWhole, problems.frontPoint, problems.frontResidual].map(
    onFront,
  );
  const [upstream, downstream] = [({ y }) => y < 0.3, ({ y }) => y > 0.5];
  for (const cells of [whole, residual]) between(share(cells, downstream), 0.35, 0.65);
  between(share(point, downstream), 0, 0.1);
  between(share(point, upstream), 0.25, 1);
  const overshoots = nodesOf(solve(problems.frontPoint).frame).filter(({ u }) => u > 1.05 || u < -0.05);
  between(
    share(overshoots, ({ y }) => y > 0.4),
    0.8,
    1,
  );
});

test("the hump's volume is right in spite of wiggles; the whole picture wants fine meshes at the end", () => {
  const volume = solve(problems.humpVolume).last;
  between(volume.error / volume.goal, -0.04, 0.04);
  assert.ok(volume.min < -0.05);

  const { slabs, frames } = solve(problems.humpWhole);
  for (const { end, dofs } of slabs) if (end < 0.21) between(dofs, 0, slabs.at(-1).dofs / 2);
  const downstreamOfDual = (frame) => {
    const nodes = nodesOf(frame).slice(0, frame.vertexCount);
    const weight = nodes.reduce((sum, { dual }) => sum + Math.abs(dual), 0);
    return nodes.reduce((sum, { x, y, dual }) => sum + (2 * x + 3 * y) * Math.abs(dual), 0) / weight;
  };
  assert.ok(
    downstreamOfDual(frames.find(({ time }) => time >= 0.39)) < downstreamOfDual(frames.at(-1)) - 0.3,
  );
});

test("shock capturing more than halves SUPG's overshoot, and widens the step", () => {
  const [supg, captured] = [problems.supgStep, problems.capturedStep].map((problem) => solve(problem));
  const excess = ({ last }) => Math.max(last.max - 1, -last.min);
  const width = ({ frame }) => share(nodesOf(frame), ({ u }) => u > 0.05 && u < 0.95);
  assert.ok(supg.last.max > 1.02 && supg.last.min < -0.02);
  between(excess(captured), 0, excess(supg) / 2);
  assert.ok(width(captured) > width(supg));
});

test("the estimate is sharp on a smooth problem, and too small until the mesh sees a narrow puff", () => {
  between(solve(problems.smooth).last.effectivity, 0.9, 1.1);
  const { first, last, stopped } = solve(problems.narrowPuff);
  between(first.effectivity, 0, 0.5);
  between(last.effectivity, 0.8, 1.2);
  assert.ok(stopped === "tolerance" && Math.abs(last.error) <= last.errorBar);
});

test("stretched cells leave less than a hundredth of bisection's error", () => {
  const [bisected, stretched] = [problems.bisectedFront, problems.stretchedFront].map((problem) =>
    solve(problem),
  );
  between(stretched.last.error, 0, bisected.last.error / 100);
  for (const { stopped } of [bisected, stretched]) assert.equal(stopped, "max-dofs");
  const inside = ({ frame }) => cellsOf(frame).filter((cell) => offFront(cell) < 0.003);
  between(median(inside(bisected).map(({ width }) => width)), 0.002, 0.05);
  between(median(inside(stretched).map(({ width }) => width)), 0, 0.001);
  assert.ok(median(inside(stretched).map(({ length, width }) => length / width)) > 10);
});

test("a flow that goes round the pipe takes less than half of the heat", () => {
  const [through, round] = [problems.pipeInGivenFlow, problems.pipeInComputedFlow].map(
    (problem) => solve(problem).last,
  );
  between(through.errorBar / through.goal, 0, 0.01);
  between(round.goal / through.goal, 0.1, 0.5);
});

test("the advective form loses salt and an open floor loses silt, and the balance says where", () => {
  const [advective, conservative] = [problems.advectiveFlow, problems.conservativeFlow].map((problem) =>
    solve(problem),
  );
  between(advective.last.goal, 0.249, 0.251);
  between(advective.balance.divergence, -0.751, -0.749);
  between(conservative.last.goal, 0.999, 1.001);
  const [open, closed] = [problems.openTank, problems.closedTank].map((problem) => solve(problem));
  between(open.last.goal, 0.008, 0.012);
  between(open.balance.boundaries.right, -1, -0.98);
  between(closed.last.goal, 0.999, 1.001);
});

test("the smallest cells lie at the gap, and most of the estimate is the flow's", () => {
  const { frame, last } = solve(problems.gapInWall);
  const smallest = cellsOf(frame).reduce((a, b) => (b.width < a.width ? b : a));
  between(smallest.x, 0.39, 0.51);
  between(Math.abs(smallest.y - 0.5), 0.09, 0.11);
  between(last.estimateFlow / last.estimate, 0.9, 1.1);
});
