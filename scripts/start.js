// npm start [-- --quick]: builds, then serves dist/ on loopback, on PORT or the first free port from 8080.

import { join } from "node:path";
import { main, root } from "./programs.js";
import { serve } from "./server.js";
import { buildAll } from "./steps.js";

/**
 * @param {number} port
 * @returns {ReturnType<typeof serve>}
 */
const listen = (port) =>
  serve(join(root, "dist"), { port }).catch((error) => {
    if (error.code !== "EADDRINUSE" || process.env.PORT) throw error;
    return listen(port + 1);
  });

await main(async () => {
  await buildAll();
  const { url } = await listen(Number(process.env.PORT || 8080));
  console.log(`\nOpen ${url} (Ctrl-C ends the server)`);
});
