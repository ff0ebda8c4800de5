// Frames with known fields, for testing and timing the pictures without the solver.

/** Barycentric coordinates times the degree, vertices first. */
function latticeOf(dimension, degree) {
  let nodes = [[]];
  for (let i = 0; i <= dimension; i++) {
    nodes = nodes.flatMap((node) => Array.from({ length: degree + 1 }, (_, index) => [index, ...node]));
  }
  const support = (node) => node.filter(Boolean).length;
  return nodes
    .filter((node) => node.reduce((a, b) => a + b) === degree)
    .sort((a, b) => support(a) - support(b));
}

const orders = (axes) =>
  axes.length < 2
    ? [axes]
    : axes.flatMap((axis) => orders(axes.filter((other) => other !== axis)).map((rest) => [axis, ...rest]));

/**
 * The interpolant of `field` on Kuhn's simplices in a grid, whose lines along each axis are given.
 * The dual is its negative, and the error is `exact` minus it.
 */
export function gridFrame(lines, degree, field, { exact, time = 0 } = {}) {
  const dimension = lines.length;
  const lattice = latticeOf(dimension, degree);
  let origins = [[]];
  for (const line of lines)
    origins = origins.flatMap((origin) => line.slice(1).map((_, index) => [...origin, index]));
  const simplices = origins.flatMap((origin) =>
    orders([...lines.keys()]).map((order) =>
      Array.from({ length: dimension + 1 }, (_, taken) =>
        origin.map((index, axis) => index + Number(order.indexOf(axis) < taken)),
      ),
    ),
  );
  const numbers = new Map();
  const points = [];
  const numberOf = (corners, node) => {
    const fine = lines.map((_, axis) => node.reduce((sum, weight, i) => sum + weight * corners[i][axis], 0));
    const key = fine.reduce((sum, index) => sum * 65536 + index);
    if (!numbers.has(key)) {
      numbers.set(key, points.length);
      points.push(
        fine.map((index, axis) => {
          const [line, start, rest] = [lines[axis], Math.floor(index / degree), index % degree];
          return rest ? line[start] + (rest / degree) * (line[start + 1] - line[start]) : line[start];
        }),
      );
    }
    return numbers.get(key);
  };
  for (const corners of simplices)
    for (const node of lattice.slice(0, dimension + 1)) numberOf(corners, node);
  const vertexCount = points.length;
  const cells = Uint32Array.from(
    simplices.flatMap((corners) => lattice.map((node) => numberOf(corners, node))),
  );
  const solution = Float64Array.from(points, (point) => field(...point));
  return {
    ...{ time, dimension, degree, vertexCount, cells, solution },
    lattice: Uint8Array.from(lattice.flat()),
    points: Float64Array.from(points.flat()),
    dual: Float32Array.from(solution, (value) => -value),
    indicators: Float32Array.from(
      simplices,
      (_, cell) => 1e-6 * Math.sin(cell) * solution[cells[cell * lattice.length]],
    ),
    error: exact && Float32Array.from(points, (point, node) => exact(...point) - solution[node]),
  };
}

export const evenLines = (cells, low = 0, high = 1) =>
  Array.from({ length: cells + 1 }, (_, i) => low + ((high - low) * i) / cells);

/** From 0 to 1, closing in on 1 by halves. */
export const wallLines = (halvings) => [...Array.from({ length: halvings + 1 }, (_, i) => 1 - 0.5 ** i), 1];

/** A scene on a frame's mesh, with nothing in it but what is given. */
export function sceneOf(frame, more = {}) {
  const { dimension, vertexCount } = frame;
  const nodes = frame.lattice.length / (dimension + 1);
  const points = frame.points.slice(0, dimension * vertexCount);
  const cells = frame.cells.filter((_, i) => i % nodes <= dimension);
  return {
    dimension,
    points,
    cells,
    boundary: [],
    goal: { type: "domain" },
    flowLines: [],
    unsteady: false,
    ...more,
  };
}
