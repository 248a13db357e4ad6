// Lays out a user's project in a temporary folder, with this package and one TypeScript installed.
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll } from "vitest";

export const root = path.join(import.meta.dirname, "../..");
export const TYPESCRIPTS = { 4: "typescript-4", 5: "typescript-5", 6: "typescript", 7: "typescript-7" };

const folders = [];
afterAll(() => {
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
});

const GLOBALS = `declare const console: { log(...values: unknown[]): void };
declare function setTimeout(run: (value?: any) => void, ms: number): unknown;
`;

/**
 * `files` may replace package.json and tsconfig.json. `packages` are linked from this checkout's node_modules.
 * `options` go into the tsconfig's plugins entry.
 */
export function createProject(files, { ts = 7, compilerOptions = {}, options = {}, packages = [], name = "app" } = {}) {
  const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "prewire-test-")));
  folders.push(parent);
  const folder = path.join(parent, name);
  const at = (file) => path.join(folder, file);
  const project = {
    folder,
    at,
    read: (file) => fs.readFileSync(at(file), "utf8"),
    exists: (file) => fs.existsSync(at(file)),
    remove: (file) => fs.rmSync(at(file), { recursive: true }),
    write(contents) {
      for (const [file, content] of Object.entries(contents)) {
        fs.mkdirSync(path.dirname(at(file)), { recursive: true });
        fs.writeFileSync(at(file), content);
      }
    },
    /** Installs the folder `target` as the package `installed`. */
    link(installed, target) {
      fs.mkdirSync(path.dirname(at(`node_modules/${installed}`)), { recursive: true });
      fs.symlinkSync(target, at(`node_modules/${installed}`), "junction");
    },
    /** Runs Node in the project. Never rejects. */
    node: (...args) =>
      new Promise((done) => {
        const env = { ...process.env, NO_COLOR: "1" };
        execFile(process.execPath, args, { cwd: folder, env, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
          done({
            code: error ? (error.code ?? error.signal) : 0,
            stdout: stdout.trim(),
            stderr,
            output: stdout + stderr,
          }),
        );
      }),
    prewire: (...args) => project.node(path.join(root, "dist/esm/src/cli/main.js"), ...args),
  };

  const settings = {
    target: "es2022",
    module: "nodenext",
    moduleResolution: "nodenext",
    strict: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "out",
    types: [],
    lib: ts === 4 ? ["es2022"] : ["es2022", "esnext.disposable"],
    plugins: [{ transform: "prewire/transformer", ...options }],
    ...compilerOptions,
  };
  project.write({
    "package.json": JSON.stringify({ name: "app", private: true, type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions: settings, include: ["src"] }, null, 2),
    ...(settings.lib.includes("dom") || settings.types.includes("node") ? {} : { "src/globals.d.ts": GLOBALS }),
    ...files,
  });
  project.link("prewire", root);
  if (ts) project.link("typescript", path.join(root, "node_modules", TYPESCRIPTS[ts]));
  for (const installed of packages) project.link(installed, path.join(root, "node_modules", installed));
  return project;
}
