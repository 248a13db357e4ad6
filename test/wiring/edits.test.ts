// After each edit, the plan that was updated must be the one that a clean start gives.
import { expect, test } from "vitest";
import { createSession } from "../../dist/esm/src/project/session.js";
import { createProject } from "../support/project.ts";

const FILES = {
  "src/names.ts": "export type A = string; export type B = string; export interface IBox<T> { item?: T }",
  "src/other.ts": "export type A = string; export class Service {}",
  "src/item.ts": "export type Item = 1;",
  "src/base.ts": `import type { A, B } from "./names.js"; export class Base { constructor(a: A) {} }`,
  "src/service.ts": `import type { A, B } from "./names.js";\nexport class Service { run(): void {} constructor(a: A) {} }`,
  "src/barrel.ts": `export * from "./names.js"; export { Service } from "./service.js";`,
  "src/holder.ts": `import { DIContainer } from "prewire"; export class Holder { lookup!: { get<T>(): T } }`,
  "src/use.ts": `import type { Holder } from "./holder.js"; import type { A } from "./barrel.js"; export const use = (it: Holder) => it.lookup.get<A>();`,
  "src/main.ts": `import { DIContainer } from "prewire"; import { Base } from "./base.js"; import type { Item } from "./item.js";
    import type { A, B, IBox, Service } from "./barrel.js"; class Heir extends Base {}
    export const c = new DIContainer().registerInstance<A>("a").registerInstance<B>("b").registerInstance<IBox<Item>>({});
    c.registerSingleton<Service>().registerSingleton<Heir>();`,
};

const EDITS = [
  ["a method's body, which moves the constructor", "src/service.ts", "void {}", "void {\n\n return; }"],
  ["a constructor", "src/service.ts", "a: A", "b: B, a: A"],
  ["a constructor, to an unusable type", "src/service.ts", "b: B", "b: any"],
  ["and back", "src/service.ts", "b: any", "b: B"],
  ["a base class", "src/base.ts", "a: A", "b: B"],
  ["an alias inside a type argument", "src/item.ts", "1", "2"],
  ["a field, which becomes a container", "src/holder.ts", "{ get<T>(): T }", "DIContainer"],
  ["a token tag", "src/names.ts", "export type A", "/** @token first */ export type A"],
  ["a barrel, which hides a name", "src/barrel.ts", "export *", `export type { A } from "./other.js"; export *`],
  ["a barrel, which leads to another class", "src/barrel.ts", "./service.js", "./other.js"],
];

test.each([6, 7])("an updated plan equals a clean one on TypeScript %i", (ts) => {
  const project = createProject(FILES, { ts, options: { graph: "off" } });
  const stateOf = (session) => {
    const [plan] = session.open();
    return JSON.stringify([
      plan.diagnostics,
      plan.files.map((file) => [plan.plans.get(file).calls, plan.rewrite(file)]),
    ]);
  };
  const session = createSession({ folder: project.folder });
  let before = stateOf(session);
  for (const [name, file, from, to] of EDITS) {
    project.write({ [file]: project.read(file).replace(from, to) });
    session.update([project.at(file)]);
    const clean = createSession({ folder: project.folder });
    const expected = stateOf(clean);
    clean.close();
    expect(expected, name).not.toBe(before);
    expect(stateOf(session), name).toBe(expected);
    before = expected;
  }
  session.close();
});

test.each([6, 7])("a half-typed call is left alone on TypeScript %i", (ts) => {
  const head = `import { autowire, DIContainer } from "prewire"; export class App {}\n`;
  const project = createProject({ "src/main.ts": `${head}const c = autowire<App>(new DIContainer()` }, { ts });
  const session = createSession({ folder: project.folder });
  expect(session.open()[0].rewrite(project.at("src/main.ts"))).toBeUndefined();
  session.close();
});
