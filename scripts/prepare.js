// npm runs this to pack the project or to install it from git, which need a build,
// and after `npm install` inside the project, which does not.

import { relative } from "node:path";
import { main, root } from "./programs.js";
import { buildAll } from "./steps.js";

const packing = ["pack", "publish"].includes(process.env.npm_command ?? "");
const fromInside = relative(root, process.env.npm_config_local_prefix ?? root) === "";

if (packing || !fromInside || process.env.npm_config_global === "true") await main(buildAll);
