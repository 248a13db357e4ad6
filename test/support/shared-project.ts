// One program that every host builds and runs, and edits that change its wiring without touching its registrations.
import { expect } from "vitest";

/** The entry is src/main.ts. */
export const SHARED_FILES = {
  "src/ports.ts": `export interface IClock { now(): number }
export interface IRepo<T> { first(): T }
export interface IPlugin { name: string }
export interface User { name: string }
export type Greeting = string;
export type Mark = string;
`,
  "src/alias.ts": `import type { IClock } from "./ports.js";
export type Timer = IClock;
`,
  "src/base.ts": `import type { Greeting } from "./ports.js";
export class Base {
  text: string;
  constructor(greeting: Greeting) { this.text = greeting; }
}
`,
  "src/banner.ts": `import { Base } from "./base.js";
export class Banner extends Base {}
`,
  "src/app.ts": `import type { Timer } from "./alias.js";
import type { Banner } from "./banner.js";
import type { IPlugin, IRepo, User } from "./ports.js";
export class App {
  line: string;
  constructor(banner: Banner, users: IRepo<User>, timer: Timer, plugins: IPlugin[]) {
    this.line = [banner.text, users.first().name, timer.now(), plugins.map((plugin) => plugin.name).join("+")].join(" ");
  }
}
`,
  "src/barrel.ts": `export * from "./app.js";
export * from "./banner.js";
`,
  "src/more-ports.ts": `export interface ISlowClock { now(): number }
`,
  "src/main.ts": `import { DIContainer } from "prewire";
import type { App, Banner } from "./barrel.js";
import type { ISlowClock } from "./more-ports.js";
import type { Greeting, IClock, IPlugin, IRepo, Mark, User } from "./ports.js";

export const container = new DIContainer()
  .registerInstance<Greeting>("hello")
  .registerInstance<Mark>("!")
  .registerInstance<IClock>({ now: () => 1 })
  .registerInstance<ISlowClock>({ now: () => 2 })
  .registerSingleton<IRepo<User>>((mark: Mark) => ({ first: () => ({ name: "Zoë" + mark }) }))
  .registerInstance<IPlugin>({ name: "a" })
  .registerInstance<IPlugin>({ name: "b" })
  .registerSingleton<Banner>()
  .registerTransient<App>();
export const line = container.get<App>().line;
console.log(line);
export function fail() { container.get<App>(); throw new Error("here"); }
`,
};

export const SHARED_OUTPUT = "hello Zoë! 1 a+b";

/** Where `fail()` makes its error: after a rewritten call on the same line. Both count from 1. */
export const SHARED_THROW = { file: "src/main.ts", line: 18, column: 54 };

const app = (parameters, line) => `import type { Timer } from "./alias.js";
import type { Banner } from "./banner.js";
import type { Mark } from "./ports.js";
export class App {
  line: string;
  constructor(${parameters}) { this.line = ${line}; }
}
`;

/** To be made in this order: write `files`, then delete `remove`. */
export const SHARED_EDITS = [
  {
    name: "a constructor",
    files: { "src/app.ts": app("timer: Timer, banner: Banner", "timer.now() + banner.text") },
    output: "1hello",
  },
  {
    name: "a base class",
    files: {
      "src/base.ts": `import type { Greeting, Mark } from "./ports.js";
export class Base {
  text: string;
  constructor(mark: Mark, greeting: Greeting) { this.text = greeting + mark; }
}
`,
    },
    output: "1hello!",
  },
  {
    name: "an alias",
    files: { "src/alias.ts": `import type { ISlowClock } from "./more-ports.js";\nexport type Timer = ISlowClock;\n` },
    output: "2hello!",
  },
  {
    name: "a barrel, to a new file",
    files: {
      "src/next-app.ts": app("mark: Mark, timer: Timer", "mark + timer.now()"),
      "src/barrel.ts": `export * from "./next-app.js";\nexport * from "./banner.js";\n`,
    },
    remove: ["src/app.ts"],
    output: "!2",
  },
];

export function applyEdit(project, { files, remove = [] }) {
  project.write(files);
  for (const file of remove) project.remove(file);
}

/** Two faults, in a file that nothing imports. */
export const SHARED_FAULTS = {
  "src/faults.ts": `import { DIContainer } from "prewire";
import type { IClock } from "./ports.js";
new DIContainer().get<any>();
new DIContainer().registerSingleton<IClock, IClock>();
`,
};

const title = (body) => `import type { DIContainer } from "prewire";
export type Title = string;
export function addTitle(container: DIContainer) { ${body} }
`;
const book = (name) => `import type { IBook } from "./shelf.js";
export class ${name} implements IBook { name = "${name}"; }
`;

/**
 * Another program, to be written over any other, and edits that only the graph shows. Each has the `output` of a run
 * or the `error` of a build. src/main.ts stays as it is.
 */
export const GRAPH_EDITS = [
  {
    name: "an autowire call",
    files: {
      "src/title.ts": title('container.registerInstance<Title>("books:");'),
      "src/shelf.ts": `export interface IBook { name: string }
export class Shelf { constructor(readonly books: IBook[]) {} }
`,
      "src/book-a.ts": book("A"),
      "src/main.ts": `import { autowire, DIContainer } from "prewire";
import type { Shelf } from "./shelf.js";
import { addTitle, type Title } from "./title.js";
const container = autowire<Shelf>(new DIContainer());
addTitle(container);
export const line = container.get<Title>() + container.get<Shelf>().books.map((book) => book.name).join("");
console.log(line);
export function fail() {}
`,
    },
    output: "books:A",
  },
  {
    name: "deleting a registration",
    files: { "src/title.ts": title("void container;") },
    error: "src/main.ts:6:31 error prewire/missing",
  },
  {
    name: "putting it back",
    files: { "src/title.ts": title('container.registerInstance<Title>("again:");') },
    output: "again:A",
  },
  { name: "a provider in a new file", files: { "src/book-b.ts": book("B") }, output: "again:AB" },
];

/** Makes each of those edits. `buildAndRun` gives what the program prints, or else why it did not build. */
export async function followGraph(project, buildAndRun) {
  for (const { name, files, output, error } of GRAPH_EDITS) {
    project.write(files);
    expect(await buildAndRun(), name).toContain(error ?? output);
  }
}

/** Has `build`, which gives an exit code and the output, meet a graph fault under `"graph": "warn"`. */
export async function expectWarning(project, build) {
  project.write({
    "tsconfig.json": project.read("tsconfig.json").replace('"prewire/transformer"', '$&, "graph": "warn"'),
    "src/unmet.ts": `import type { DIContainer } from "prewire";
interface IUnmet { name: string }
export const unmet = (container: DIContainer) => container.get<IUnmet>().name;
`,
  });
  const { code, output } = await build();
  expect(output).toMatch(/src\/unmet\.ts:3:\d+ warning prewire\/missing/);
  expect(code, output).toBe(0);
}
