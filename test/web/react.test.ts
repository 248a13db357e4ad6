import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { createProject, root } from "../support/project.ts";
import { REACT_OPTIONS, testReact } from "./react-suite.ts";

const read = (file) => fs.readFileSync(path.join(root, file), "utf8");
const settings = {
  compilerOptions: REACT_OPTIONS,
  packages: ["react", "react-dom", "@types/node", "@types/react", "@types/react-dom"],
};

testReact(path.join(root, "node_modules"));

test.each(["esm", "cjs"])("the %s entry is a client module", (format) => {
  expect(read(`dist/${format}/runtime/react.js`)).toMatch(/^("use strict";\n)?"use client";/);
});

test("the manual's samples print what it says", async () => {
  const samples = [...read("docs/react.md").matchAll(/^```tsx\n([^]*?)^```\n\n```text\n([^]*?)^```/gm)];
  expect(samples).toHaveLength(read("docs/react.md").match(/^```tsx/gm).length);
  const files = Object.fromEntries(samples.map(([, code], index) => [`src/${index}.tsx`, code]));
  const project = createProject(files, settings);
  expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
  for (const [index, [, , prints]] of samples.entries()) {
    expect(await project.node(`out/${index}.js`)).toMatchObject({ code: 0, output: prints });
  }
});

test("the graph check counts what components ask for, and knows setup's scope", async () => {
  const source = `import { DIContainer } from "prewire";
import { ScopeProvider, useService, withServices } from "prewire/react";
interface IHooked { a: 1 }
interface IPassed { b: 1 }
type OrderId = string;
class Cache { constructor(readonly id: OrderId) {} }
export const container = new DIContainer().registerSingleton<Cache>();
export const One = () => useService<IHooked>().a;
export const Two = withServices<{ passed: IPassed }>()(({ passed }) => passed.b);
export const three = <ScopeProvider setup={(scope) => scope.registerInstance<OrderId>("1")} />;
`;
  const { code, output } = await createProject({ "src/main.tsx": source }, settings).prewire("build");
  expect(code).toBe(2);
  for (const fault of [/main\.tsx\D8\D.*IHooked/, /main\.tsx\D9\D.*IPassed/, /Cache.*OrderId/]) {
    expect(output).toMatch(fault);
  }
});
