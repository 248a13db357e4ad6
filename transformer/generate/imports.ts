// Gives each imported declaration a name that is free in the generated file, and prints the imports.
import { withoutExtension } from "../paths.js";
import type { Value } from "../plan.js";
import { camelCase, claim, isIdentifier } from "./names.js";

export interface Imports {
  /** The code that reaches `value`. `hint` names a default export. */
  use(value: Value, meaning: "type" | "value", hint: string | undefined): string;
  lines(): string[];
}

interface Binding {
  local: string;
  isValue: boolean;
}

export const WIDTH = 120;

const byName = <T>(map: Map<string, T>) => [...map].sort(([a], [b]) => (a < b ? -1 : 1));

function linesOf(specifier: string, bindings: Map<string, Binding>): string[] {
  const from = `from ${JSON.stringify(specifier)};`;
  const main = bindings.get("default");
  const lines = main ? [`import ${main.isValue ? "" : "type "}${main.local} ${from}`] : [];
  const named = byName(bindings).filter(([name]) => name !== "default");
  if (!named.length) return lines;
  const hasValue = named.some(([, { isValue }]) => isValue);
  const parts = named.map(([name, { local, isValue }]) => {
    const renamed = name === local ? name : `${isIdentifier(name) ? name : JSON.stringify(name)} as ${local}`;
    return hasValue && !isValue ? `type ${renamed}` : renamed;
  });
  const start = hasValue ? "import" : "import type";
  const line = `${start} { ${parts.join(", ")} } ${from}`;
  return [...lines, line.length <= WIDTH ? line : `${start} {\n${parts.map((it) => `  ${it},\n`).join("")}} ${from}`];
}

export function createImports(taken: Set<string>): Imports {
  const modules = new Map<string, Map<string, Binding>>();
  return {
    use({ path, module }, meaning, hint) {
      if (!module) return path.join(".");
      const [name = "default", ...members] = path;
      const bindings = modules.get(module.specifier) ?? new Map<string, Binding>();
      modules.set(module.specifier, bindings);
      if (!bindings.has(name)) {
        const known = name !== "default" ? name : members.length || hint === "default" ? undefined : hint;
        const local = known && isIdentifier(known) ? known : camelCase(withoutExtension(module.specifier));
        bindings.set(name, { local: claim(taken, local), isValue: false });
      }
      const binding = bindings.get(name)!;
      binding.isValue ||= meaning === "value";
      return [binding.local, ...members].join(".");
    },
    lines() {
      const isLocal = (specifier: string) => Number(specifier.startsWith("."));
      const sorted = byName(modules).sort(([a], [b]) => isLocal(a) - isLocal(b));
      return sorted.flatMap(([specifier, bindings]) => linesOf(specifier, bindings));
    },
  };
}
