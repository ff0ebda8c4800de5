// The drawing code that runs without a browser, as one module: importing it file by file is slow.

export * from "../../www/charts/plots.ts";
export * from "../../www/render/camera.ts";
export * from "../../www/render/colours.ts";
export * from "../../www/render/exact.ts";
export * from "../../www/render/field.ts";
export * from "../../www/render/isosurface.ts";
export * from "../../www/render/mesh.ts";
export * from "../../www/render/pick.ts";
export * from "../../www/render/picture.ts";
export * from "../../www/render/pieces.ts";
export * from "../../www/render/profile.ts";
export * from "../../www/render/projection.ts";
export * from "../../www/render/search.ts";
export * from "../../www/shared/ticks.ts";
export * from "../../www/render/view.ts";
export { footLabels } from "../../www/charts/chart.ts";
