// A library is compiled on its own, and the app sees only its declarations.
import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";

const SOURCES = {
  "src/deep/ports.ts": "export interface ILog { name: string } export type Prefix = string;",
  "src/index.ts": `import type { DIContainer } from "prewire"; import type { ILog, Prefix } from "./deep/ports.js";
    export type { ILog } from "./deep/ports.js";
    interface Unexported { secret: number }
    export class Reporter { constructor(readonly log: ILog, readonly prefix: Prefix, readonly hidden: Unexported) {} }
    export function addKit(c: DIContainer) { c.registerInstance<ILog>({ name: "log" }).registerInstance<Prefix>(">").registerInstance<Unexported>({ secret: 7 }); }`,
};

const BUNDLED = `import type { DIContainer } from "prewire";
interface ILog$1 { name: string } type Prefix = string; interface Unexported { secret: number }
declare class Reporter { constructor(log: ILog$1, prefix: Prefix, hidden: Unexported); log: ILog$1; prefix: Prefix; hidden: Unexported }
declare function addKit(c: DIContainer): void;
export { type ILog$1 as ILog, Reporter, addKit };`;

const APP = `import { DIContainer } from "prewire"; import { addKit, type ILog, type Reporter } from "kit";
  const c = new DIContainer().registerSingleton<Reporter>(); addKit(c);
  const { log, prefix, hidden } = c.get<Reporter>();
  console.log(prefix, log === c.get<ILog>(), hidden.secret);`;

test.each([
  ["one declaration file for each source", 6, 7, { exports: "./out/index.js" }],
  ["a bundled declaration file", 7, 6, { exports: { types: "./bundled.d.ts", default: "./out/index.js" } }],
  ["a package that has only `main`", 7, 7, { main: "./out/index.js" }],
])("an app and a library agree on tokens through %s", async (_, built, used, fields) => {
  const manifest = JSON.stringify({ name: "kit", type: "module", ...fields });
  const library = createProject(
    { ...SOURCES, "package.json": manifest, "bundled.d.ts": BUNDLED },
    { ts: built, compilerOptions: { declaration: true } },
  );
  expect(await library.prewire("build")).toMatchObject({ code: 0, output: "" });
  library.remove("src");

  const app = createProject({ "src/main.ts": APP }, { ts: used });
  app.link("kit", library.folder);
  expect(await app.prewire("build")).toMatchObject({ code: 0, output: "" });
  expect((await app.node("out/main.js")).output).toBe("> true 7\n");
});
