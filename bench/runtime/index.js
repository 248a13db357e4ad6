// Run-time speed and bundle size, beside the peers.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { di } from "@wessberg/di-compiler";
import { buildSync } from "esbuild";
import ts from "typescript";
import { CLI, createProject, printTable } from "../support.js";
import { LIBRARIES, programOf } from "./libraries.js";
import { SCENARIOS } from "./scenarios.js";

const ROUNDS = 3;

function compile(name) {
  const programs = Object.entries(SCENARIOS).map(([scenario, graph]) => [
    `src/${scenario}.ts`,
    programOf(LIBRARIES[name], graph),
  ]);
  const files = Object.fromEntries(programs.filter(([, text]) => text));
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true, useDefineForClassFields: false };
  const folder = createProject(name.replace(/\W/g, "-"), files, "typescript", options);
  if (name === "prewire") execFileSync(process.execPath, [CLI, "build"], { cwd: folder, stdio: "inherit" });
  else {
    const config = ts.getParsedCommandLineOfConfigFile(path.join(folder, "tsconfig.json"), {}, ts.sys);
    const program = ts.createProgram(config.fileNames, config.options);
    program.emit(
      undefined,
      undefined,
      undefined,
      false,
      name === "@wessberg/di" ? di({ program, typescript: ts }) : undefined,
    );
  }
  return folder;
}

function sizeOf(contents) {
  const stdin = { contents, resolveDir: import.meta.dirname };
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    alias: { prewire: path.join(CLI, "../../../runtime/index.js") },
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

export function run(only = Object.keys(LIBRARIES)) {
  const folders = new Map(only.map((name) => [name, compile(name)]));
  const rows = Object.entries(SCENARIOS).map(([scenario, graph]) => {
    const times = new Map(only.filter((name) => programOf(LIBRARIES[name], graph)).map((name) => [name, []]));
    // Rounds take turns, so that a slow spell of the machine falls on all alike.
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, samples] of times) {
        const args = [
          path.join(import.meta.dirname, "measure.js"),
          path.join(folders.get(name), `out/${scenario}.js`),
          scenario,
        ];
        samples.push(Number(execFileSync(process.execPath, args, { encoding: "utf8" })));
      }
    }
    const own = Math.min(...times.get("prewire"));
    const cell = (time) => `${Math.round(time).toLocaleString("en")} ns (${(time / own).toFixed(2)})`;
    return [graph.title, ...only.map((name) => (times.has(name) ? cell(Math.min(...times.get(name))) : "no scopes"))];
  });
  const sizes = only.map((name) =>
    LIBRARIES[name].bundle ? `${sizeOf(LIBRARIES[name].bundle).toLocaleString("en")} B` : "0 B",
  );
  printTable(["Time (times prewire's)", ...only], [...rows, ["Minified and gzipped", ...sizes]]);
}
