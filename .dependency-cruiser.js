// The order of imports in www/. `npm run lint` checks it, for imports of types too.

const drawing = ["shared", "solver", "render", "charts"];

/** Each folder, with the other folders that it may import. */
const mayImport = {
  shared: [],
  solver: ["shared"],
  render: ["shared"],
  charts: ["shared"],
  components: drawing,
  element: [...drawing, "components"],
  lessons: [...drawing, "components", "element"],
  page: [...drawing, "components", "element", "lessons"],
  cli: ["shared", "solver"],
};

/** @param {string[]} folders */
const inside = (folders) => `^www/(${folders.join("|")})/`;

/** @type {import("dependency-cruiser").IConfiguration} */
export default {
  forbidden: [
    { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
    // An import that is not resolved would pass the other rules unseen.
    { name: "no-unresolved-imports", severity: "error", from: {}, to: { couldNotResolve: true } },
    {
      name: "folder-has-no-place-in-the-order",
      severity: "error",
      from: { path: "^www/", pathNot: inside(Object.keys(mayImport)) },
      to: {},
    },
    ...Object.entries(mayImport).map(([folder, others]) => ({
      name: `${folder}-imports-only-${others.join("-") || "itself"}`,
      severity: /** @type {const} */ ("error"),
      from: { path: inside([folder]) },
      to: { path: "^www/", pathNot: inside([folder, ...others, "generated"]) },
    })),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: "^(node_modules|www/generated)/" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "default"] },
  },
};
