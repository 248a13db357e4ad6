// A million of each, in a heap where keeping 64 bytes for each would be fatal.
import { beforeAll, expect, test } from "vitest";
import { createProject } from "../support/project.ts";

const COUNT = 1_000_000;

const SERVICES = `import { DIContainer, getAsync, type Lazy, stop } from "prewire";
let built = 0, disposed = 0;
// Heavy enough that no leak fits in the heap.
class Counted { weight = [built++, 0, 0, 0, 0, 0, 0, 0, 0, 0]; }
class Closable extends Counted { dispose() { disposed++; } }
type RequestId = number;
class Config {}
class Session extends Closable { constructor(readonly id: RequestId, readonly config: Config) { super(); } }
class Handler { constructor(readonly session: Session) {} }
class Connection extends Closable {}
class Job extends Closable { async onInit() {} }
class Maker { constructor(readonly make: () => Closable) {} }
class Shaped { constructor(readonly all: Closable[], readonly parts: { config?: Config }, readonly later: Lazy<Closable>) {} }
const root = new DIContainer().registerInstance<RequestId>(-1)
  .registerSingleton<Config>().registerScoped<Session>().registerTransient<Handler>()
  .registerScoped<Connection>(async () => new Connection())
  .registerTransient<Counted>().registerTransient<Closable>().registerTransient<Job>()
  .registerSingleton<Maker>().registerTransient<Shaped>();
`;

/** What is done a million times, and how many services each time builds and disposes. */
const CASES = {
  "scopes that are disposed": [
    "const scope = root.createScope().registerInstance<RequestId>(id); scope.get<Handler>(); await scope.dispose();",
    1,
    1,
  ],
  "scopes that are dropped": ["root.createScope().registerInstance<RequestId>(id).get<Handler>();", 1, 0],
  "async scopes, disposed and dropped in turn": [
    "const scope = root.createScope(); await getAsync<Connection>(scope); if (id % 2) await scope.dispose();",
    1,
    0.5,
  ],
  "transients, with and without a cleanup": ["root.get<Counted>(); root.get<Closable>();", 2, 0],
  "transients from a singleton's provider": ["root.get<Maker>().make();", 1, 0],
  "transients through shapes": ["const shaped = root.get<Shaped>(); if (id % 2) void shaped.later.weight;", 1.5, 0],
  "async transients": ["await getAsync<Job>(root);", 1, 0],
};

const program = (body) => `${SERVICES}for (let id = 0; id < ${COUNT}; id++) { ${body} }
await stop(root);
console.log(built + " " + disposed);`;

let project;
beforeAll(async () => {
  const bodies = Object.values(CASES).map(([body]) => body);
  const files = Object.fromEntries(bodies.map((body, index) => [`src/${index}.ts`, program(body)]));
  const leak = "(globalThis as any).all ??= []; (globalThis as any).all.push(root.get<Counted>());";
  project = createProject({ ...files, "src/leak.ts": program(leak) });
  expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
});

const run = (name) => project.node("--max-old-space-size=64", `out/${name}.js`);

for (const [index, [name, [, built, disposed]]] of Object.entries(CASES).entries()) {
  test.concurrent(`a million ${name}`, async () => {
    expect(await run(index)).toMatchObject({ code: 0, stdout: `${built * COUNT} ${disposed * COUNT}` });
  });
}

test.concurrent("the heap is too small for a leak", async () => {
  expect((await run("leak")).stderr).toContain("heap out of memory");
});
