import { expect, test } from "vitest";
import { bundledProject, configOf } from "./configs.ts";

const main = (
  registration,
) => `import { DIContainer } from "prewire"; import { addKit, type ISink, type Kit } from "kit";
const container = new DIContainer()${registration};
console.log(addKit(container).get<Kit>().sink.name);`;

// The library sits beside the app, and has a tsconfig and tests of its own.
const FILES = {
  "../kit/package.json": JSON.stringify({ name: "kit", type: "module", exports: "./src/index.ts" }),
  "../kit/tsconfig.json": JSON.stringify({ compilerOptions: { module: "nodenext", strict: true, lib: ["es2022"] } }),
  "../kit/src/index.ts": `import type { DIContainer } from "prewire";
    export interface ISink { name: string }
    export class Kit { constructor(readonly sink: ISink) {} }
    export const addKit = (container: DIContainer) => container.registerSingleton<Kit>();`,
  "src/main.ts": main('.registerInstance<ISink>({ name: "sink" })'),
};
const TEST = {
  "../kit/src/index.test.ts": `import { DIContainer } from "prewire"; import type { ISink } from "./index.js";
    new DIContainer().registerInstance<ISink>({ name: "fake" });`,
};

test("a library that is bundled as source gets its needs from the app, and not from its own tests", async () => {
  const project = bundledProject("esbuild", FILES);
  project.link("kit", project.at("../kit"));
  project.link("../../kit/node_modules/prewire", project.at("node_modules/prewire"));
  expect(await project.buildAndRun()).toBe("sink");

  // A dev server or a worker may be asked for the library before any file of the app.
  project.write({ "config.mjs": configOf("esbuild").replace("src/main.ts", "../kit/src/index.ts") });
  expect(await project.build()).toMatchObject({ code: 0, output: "" });

  project.write({ ...TEST, "src/main.ts": main(""), "config.mjs": configOf("esbuild") });
  const missing = async () => (await project.buildAndRun()).match(/^(?!Error).*missing: .*ISink/gm);
  expect(await missing()).toHaveLength(1);
  project.remove("../kit/src/index.test.ts");
  expect(await missing()).toHaveLength(1);
});
