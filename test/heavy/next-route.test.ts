// The manual's route handler, in Next.js itself.
import { expect, test } from "vitest";
import { documented, run } from "../runners/support.ts";
import { createProject } from "../support/project.ts";
import { launch, SAMPLES } from "../web/servers-support.ts";
import { install } from "./install.ts";

const NEXT = "node_modules/next/dist/bin/next";
// Next.js asks a registry for its latest version, and outside CI installs the packages that it misses.
const QUIET = { CI: "1", NEXT_TELEMETRY_DISABLED: "1", NODE_OPTIONS: "--require=./offline.cjs" };

test("a route handler has a scope for each request", async () => {
  const modules = install("next@16.5", "react@19", "react-dom@19", "@types/react@19", "@types/node@22");
  const route = "src/app/greet/[name]/route.ts";
  const files = {
    "src/services.ts": SAMPLES["src/services.ts"],
    [route]: SAMPLES[route],
    "next.config.mjs": documented("next.config.mjs")["next.config.mjs"].replace(
      "default {",
      "$& experimental: { cpus: 1 }, ",
    ),
    "offline.cjs": 'globalThis.fetch = async () => { throw new Error("offline"); };',
  };
  const compilerOptions = { module: "esnext", moduleResolution: "bundler", rootDir: ".", lib: ["es2022", "dom"] };
  const project = createProject(files, { ts: 6, compilerOptions });
  for (const name of ["next", "react", "react-dom", "@types"]) project.link(name, `${modules}/${name}`);
  const { code, output } = await run(project, process.execPath, [NEXT, "build", "--webpack"], QUIET);
  expect(code, output).toBe(0);
  const origin = await launch(project, [NEXT, "start", "-H", "127.0.0.1", "-p", "0"], QUIET);
  const names = ["first", "second"];
  const texts = await Promise.all(names.map(async (name) => (await fetch(`${origin}/greet/${name}`)).text()));
  expect(texts).toEqual(["Hello, first", "Hello, second"]);
});
