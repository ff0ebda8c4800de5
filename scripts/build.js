// npm run build [-- --quick]

import { main } from "./programs.js";
import { buildAll } from "./steps.js";

await main(buildAll);
