// Starts the `chromium` that is on PATH, with none of its own network traffic.
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Returns Playwright's `Browser`, which the caller closes. */
export function launchBrowser() {
  const candidates = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const executablePath = candidates.find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error("These tests need `chromium` on PATH.");
  return chromium.launch({ executablePath, headless: true, args: FLAGS });
}
