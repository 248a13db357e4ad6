// A sample in the manual that imports from "prewire" is a whole program, and a `text` block after it is what it prints.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createProject, root } from "./support/project.ts";

const pages = ["README.md", ...fs.readdirSync(path.join(root, "docs")).map((page) => `docs/${page}`)];
const samples = pages.flatMap((page) =>
  [...fs.readFileSync(path.join(root, page), "utf8").matchAll(/^```ts\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)]
    .filter(
      ([, code]) =>
        /^import .*\bDIContainer\b.* from "prewire";/.test(code) && !/from "(?!prewire(\/testing)?"|node:)/.test(code),
    )
    .map(([, code, prints], index) => ({ name: `${page} ${index + 1}`, code, prints })),
);

let project;
beforeAll(async () => {
  const files = Object.fromEntries(samples.map(({ code }, index) => [`src/${index}.ts`, code]));
  project = createProject(files, { compilerOptions: { types: ["node"] }, packages: ["@types/node"] });
  expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
});

for (const [index, { name, prints }] of samples.entries()) {
  test.concurrent(name, async () => {
    const { code, stdout, stderr } = await project.node(`out/${index}.js`);
    expect({ code, stderr, ...(prints && { stdout }) }).toEqual({ code: 0, stderr: "", stdout: prints?.trim() });
  });
}
