import fs from "node:fs";
import path from "node:path";

export const ROOT = path.join(import.meta.dirname, "..");
export const CLI = path.join(ROOT, "dist/esm/src/cli/main.js");

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function printTable(head, rows) {
  console.log(`\n${[head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

/** Writes a project under bench/out, with this package and one of the checkout's TypeScripts installed. */
export function createProject(name, files, typescript, options = {}) {
  const folder = path.join(import.meta.dirname, "out", name);
  const compilerOptions = {
    target: "es2022",
    module: "nodenext",
    lib: ["es2022", "esnext.disposable"],
    types: [],
    strict: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "out",
    plugins: [{ transform: "prewire/transformer" }],
    ...options,
  };
  const manifests = {
    "package.json": JSON.stringify({ name: "app", type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
  };
  fs.rmSync(folder, { recursive: true, force: true });
  for (const part of ["src", "node_modules"]) fs.mkdirSync(path.join(folder, part), { recursive: true });
  for (const [file, text] of Object.entries({ ...manifests, ...files }))
    fs.writeFileSync(path.join(folder, file), text);
  fs.symlinkSync(ROOT, path.join(folder, "node_modules/prewire"), "junction");
  fs.symlinkSync(path.join(ROOT, "node_modules", typescript), path.join(folder, "node_modules/typescript"), "junction");
  return folder;
}
