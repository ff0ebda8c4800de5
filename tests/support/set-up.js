// The page's code for setting up and for curves, as one module: importing it file by file is slow.

export * from "../../www/charts/curves.ts";
export * from "../../www/page/catalogue.ts";
export * from "../../www/page/conditions.ts";
export * from "../../www/page/edges.ts";
export * from "../../www/page/editor/by-region.ts";
export * from "../../www/page/exports.ts";
export * from "../../www/page/flows.ts";
export * from "../../www/page/grips.ts";
export * from "../../www/page/polygons.ts";
export * from "../../www/page/templates.ts";
export * from "../../www/solver/problems.ts";
