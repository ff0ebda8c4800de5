// Chrome or Chromium, and its driver, for the tests and measurements.

import { existsSync } from "node:fs";
import { findProgram, run } from "./programs.js";

const usualPlaces = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** Keep the browser from calling home. */
export const quietFlags = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const findChrome = () =>
  process.env.CHROME ||
  findProgram("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome") ||
  usualPlaces.find(existsSync);

const findDriver = () => process.env.CHROMEDRIVER || findProgram("chromedriver");

function installLine() {
  if (process.platform === "darwin") return "brew install --cask google-chrome chromedriver";
  if (process.platform === "win32") return "winget install Google.Chrome Chromium.ChromeDriver";
  if (findProgram("dnf")) return "sudo dnf install chromium chromedriver";
  if (findProgram("pacman")) return "sudo pacman -S chromium";
  return "sudo apt-get install chromium chromium-driver";
}

/** Finds the browser and its driver. On Debian as root it installs them; elsewhere it says how. */
export async function ensureChrome() {
  if (!(findChrome() && findDriver()) && existsSync("/etc/debian_version") && process.getuid?.() === 0) {
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    await run("apt-get", ["update", "-qq"], { env });
    await run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", "chromium", "chromium-driver"], {
      env,
    });
  }
  const [chrome, driver] = [findChrome(), findDriver()];
  if (chrome && driver) return { chrome, driver };
  throw new Error(
    `The tests need Chrome or Chromium and its driver. Set CHROME and CHROMEDRIVER to their paths, or run:\n\n    ${installLine()}`,
  );
}
