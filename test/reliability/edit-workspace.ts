// A project in which every file has several versions, and random steps between them.
import fc from "fast-check";

const NAMES = `import type { A, B, IBox, IPlugin } from "./barrel.js";\n`;
const PREWIRE = `import { autowire, DIContainer, inject, type Lazy, type Token } from "prewire";\n`;
const each = (head, ...bodies) => bodies.map((body) => head + body);

/** The project starts with the first of each. */
export const VERSIONS = {
  "names.ts": each(
    "export interface IBox<T> { item?: T }\nexport interface IPlugin { name: string }\n",
    "export type A = string; export type B = string;",
    "export interface A { a?: 1 } export type B = A;",
    "/** @token first */ export type A = string; export type B = IBox<A>;",
    "export type A = string; /** @supplied */ export interface B {}",
  ),
  "other.ts": [
    "export type A = number; export class Service {}",
    `import type { B } from "./names.js"; export type A = B; export class Service { constructor(b?: B) {} }`,
  ],
  "item.ts": ["export type Item = 1;", "export type Item = 1 | 2;", `export type { A as Item } from "./barrel.js";`],
  "barrel.ts": each(
    `export * from "./names.js";\n`,
    `export { Service } from "./service.js";`,
    `export * from "./service.js"; export type { A } from "./other.js";`,
    `export { Service } from "./other.js";`,
    `export type { Service } from "./service.js";`,
    `export * from "./moved/service.js";`,
  ),
  "base.ts": each(
    PREWIRE + NAMES,
    "export class Base { constructor(a: A) {} }",
    "export class Base { constructor(b: B, plugins: IPlugin[]) {} }",
    "export class Base { box = inject<IBox<A>>(); }",
    "export class Base { async onInit() {} }",
    `import { Service } from "./barrel.js"; export class Base extends Service {}`,
  ),
  "service.ts": each(
    PREWIRE + NAMES,
    "export class Service { run() {} constructor(a: A) {} }",
    "export class Service { run() {\n\n return; } constructor(a: A) {} }",
    "export class Service { constructor(\n// prewire-ignore\nbox: IBox<B>) {} }",
    "export class Service { constructor(\n// a comment\nbox: IBox<B>) {} }",
    "/** @scoped */ export class Service { constructor(self: Lazy<Service>, b?: B) {} }",
    "export class Service { constructor(self: Service, vague: any) {} }",
    "export abstract class Service {}",
  ),
  "make.ts": each(
    NAMES,
    "export const make = (a: A) => ({ name: 'made' });",
    "export const make = async (b: B, a: A) => ({ name: 'made' });",
    "export function make(b: B): IPlugin { return { name: 'made' }; }",
    "export class make { name = 'made'; constructor(a: A) {} }",
  ),
  "plugin.ts": each(
    NAMES,
    "export class Plugin implements IPlugin { name = 'a'; }",
    "/** @scoped */ export class Plugin implements IPlugin { name = 'a'; constructor(b: B) {} }",
    "class Plugin implements IPlugin { name = 'a'; } export {};",
  ),
  "holder.ts": each(
    PREWIRE,
    "export const holder = { lookup: new DIContainer() };",
    "export const holder = { lookup: { get<T>() {} } };",
    "export const holder = { lookup: { get<T>(token?: Token<T[]>) {} } };",
  ),
  "ambient.d.ts": [
    "type Everywhere = 1;",
    "interface Everywhere {}",
    `type Everywhere = import("./item.js").Item;`,
    "export {}; declare global { type Everywhere = 2 }",
  ],
  "use.ts": each(
    `${NAMES}import { holder } from "./holder.js";\n`,
    "holder.lookup.get<A>(); holder.lookup.get<IBox<Everywhere>>();",
    "const { lookup } = holder; lookup.get<B>();",
  ),
  "wired.ts": each(
    `${PREWIRE}${NAMES}import type { Service } from "./barrel.js";\n`,
    "export class App { constructor(plugins: IPlugin[], service: Service) {} } autowire<App>(new DIContainer());",
    "export class App { constructor(plugin: IPlugin) {} } autowire<App>(new DIContainer());",
  ),
  "main.ts": each(
    `${PREWIRE}${NAMES}import type { Service } from "./barrel.js"; import { Base } from "./base.js";
import type { Item } from "./item.js"; import { make } from "./make.js"; class Heir extends Base {}
const c = new DIContainer().registerInstance<IBox<Item>>({}).registerSingleton<Service>().registerSingleton<Heir>();
c.registerTransient<IPlugin>(make);\n`,
    "c.registerInstance<A>(null!).registerInstance<B>(null!);",
    "c.registerScoped<A>(() => null!).registerAlias<B, A>();",
  ),
};

/** A step is what one event of a watcher tells of. `at` picks a version, or a place in the text. */
export const step = fc.array(
  fc.noBias(
    fc.record({
      file: fc.constantFrom(...Object.keys(VERSIONS)),
      action: fc.constantFrom(...Array(10).fill("rewrite"), "cut", "cut", "drop", "delete", "rename"),
      at: fc.nat(9999),
    }),
  ),
  { minLength: 1, maxLength: 2 },
);

/** Makes one edit, and returns the paths that it touched. */
export function edit(project, { file, action, at }) {
  const [name, moved] = [`src/${file}`, `src/moved/${file}`];
  const write = (text) => project.write({ [name]: text });
  if (action === "rewrite" || !project.exists(name)) {
    write(VERSIONS[file][at % VERSIONS[file].length]);
    return [name];
  }
  const text = project.read(name);
  const place = text.length - (at % Math.min(text.length + 1, 120));
  if (action === "cut") write(text.slice(0, place));
  else if (action === "drop") write(text.slice(0, place) + text.slice(place + 1 + (at % 7)));
  else project.remove(name);
  if (action !== "rename") return [name];
  project.write({ [moved]: text.replaceAll('"./', '"../') });
  return [name, moved];
}
