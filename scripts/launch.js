import { chromium } from "playwright-core";
import { findChrome, quietFlags } from "./chrome.js";

/**
 * Starts the system's Chrome or Chromium, headless, with WebGL in software where there is no GPU.
 * @param {string[]} [args]
 */
export function launchChrome(args = []) {
  const executablePath = findChrome();
  if (!executablePath) throw new Error("No Chrome or Chromium was found. Put it on PATH, or set CHROME.");
  return chromium.launch({ executablePath, args: [...quietFlags, "--enable-unsafe-swiftshader", ...args] });
}
