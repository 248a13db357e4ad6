/** A program of `count` services, one file each. Each needs up to three others, and main.ts registers them all. */
export function servicesOf(count) {
  const files = {};
  const all = Array.from({ length: count }, (_, n) => n);
  for (const n of all) {
    const needs = [...new Set([n >> 1, Math.floor(n / 3), Math.floor(n / 7)])].filter((other) => other < n);
    files[`src/s${n}.ts`] = `${needs.map((other) => `import type { IS${other} } from "./s${other}.js";\n`).join("")}
export interface IS${n} {
  depth(): number;
}

export class S${n} implements IS${n} {
  constructor(${needs.map((other) => `private s${other}: IS${other}`).join(", ")}) {}

  depth(): number {
    return 1${needs.length ? ` + this.s${needs[0]}.depth()` : ""};
  }
}
`;
  }
  files["src/main.ts"] = `import { DIContainer } from "prewire";
${all.map((n) => `import { type IS${n}, S${n} } from "./s${n}.js";`).join("\n")}

const container = new DIContainer();
${all.map((n) => `container.registerSingleton<IS${n}, S${n}>();`).join("\n")}
export const depth = container.get<IS${count - 1}>().depth();
`;
  return files;
}

export const depthOf = (count) => Math.floor(Math.log2(count - 1)) + 2;
