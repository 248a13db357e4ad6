// Installs large hosts on demand, each set once, in a cache folder outside the checkout.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const cache = process.env.PREWIRE_HEAVY_CACHE ?? path.join(os.tmpdir(), "prewire-heavy");

/** `install("next@16.5", "react@19")` returns the node_modules folder that holds them. */
export function install(...packages) {
  const folder = path.join(cache, packages.join("+").replaceAll(/[^\w.+-]/g, "-"));
  if (fs.existsSync(folder)) return path.join(folder, "node_modules");
  // A folder gets its name only once it is whole.
  const draft = `${folder}.${process.pid}`;
  fs.mkdirSync(draft, { recursive: true });
  fs.writeFileSync(path.join(draft, "package.json"), '{ "private": true }');
  const npm = spawnSync("npm", ["install", "--no-audit", "--no-fund", "--ignore-scripts=false", ...packages], {
    cwd: draft,
    encoding: "utf8",
    shell: process.platform === "win32",
  });
  if (npm.status === 0 && !fs.existsSync(folder)) fs.renameSync(draft, folder);
  fs.rmSync(draft, { recursive: true, force: true });
  if (npm.status !== 0) throw new Error(`Could not install ${packages.join(" ")}:\n${npm.error ?? npm.stderr}`);
  return path.join(folder, "node_modules");
}
