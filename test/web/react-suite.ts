// Compiles react-cases/ and runs it with the React that is in `modules`.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createProject, root } from "../support/project.ts";

export const REACT_OPTIONS = { jsx: "react-jsx", types: ["node"], lib: ["es2022", "esnext.disposable", "dom"] };

export function testReact(modules) {
  const folder = path.join(import.meta.dirname, "react-cases");
  const sources = fs
    .readdirSync(folder)
    .map((file) => [`src/${file}`, fs.readFileSync(path.join(folder, file), "utf8")]);
  const runs = [];

  beforeAll(async () => {
    const packages = ["happy-dom", "@types/node", "@types/react", "@types/react-dom"];
    const project = createProject(Object.fromEntries(sources), { compilerOptions: REACT_OPTIONS, packages });
    for (const name of ["react", "react-dom"]) project.link(name, path.join(modules, name));
    expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
    // Through a link, prewire would load this checkout's React.
    fs.unlinkSync(project.at("node_modules/prewire"));
    for (const name of ["package.json", "dist/esm/runtime"]) {
      fs.cpSync(path.join(root, name), project.at(`node_modules/prewire/${name}`), { recursive: true });
    }
    for (const mode of ["development", "production"]) {
      const start = `process.env.NODE_ENV = "${mode}"; import("./out/main.js")`;
      runs.push(
        await Promise.all(["others", "streams"].map((group) => project.node("--expose-gc", "--eval", start, group))),
      );
    }
  });

  test("React warns of nothing", () => {
    for (const run of runs.flat()) expect(run).toMatchObject({ code: 0, stderr: "" });
  });
  for (const [, name] of sources.flatMap(([, text]) => [...text.matchAll(/^cases\["(.*)"\]/gm)])) {
    test(name, () => {
      for (const groups of runs)
        expect(groups.flatMap(({ stdout }) => JSON.parse(stdout)[name] ?? [])).toEqual(["passed"]);
    });
  }
}
