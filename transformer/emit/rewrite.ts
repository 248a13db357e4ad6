// From a file's plan to the code that is added to it. The forms written here are a format: see docs/format.md.
import { createHash } from "node:crypto";
import type { Call, FilePlan, Need, Registration, Value } from "../plan.js";

export interface Rewrite {
  /** Changes whenever the added code does. */
  hash: string;
  /** `import * as name from specifier`, at the start or end of a top-level statement. */
  imports: { at: number; specifier: string; name: string; require: boolean }[];
  /** The call at [start, end) gets these expressions as further arguments. */
  calls: { start: number; end: number; at: number; comma: boolean; arguments: string[] }[];
  /** For each name in those that the file declares, the offset of an identifier that names it. */
  locals: Record<string, number>;
}

/** Follows each parameter in the added code, for a host that checks types to put an annotation there. */
export const UNTYPED = "/*\0*/";

interface Writer {
  /** Starts every added name; the file's own text does not contain it. */
  prefix: string;
  helper(name: string, ...args: string[]): string;
  value(value: Value): string;
}

// U+2028 and U+2029 would count as line ends in a source map.
const quote = (text: string) =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
const list = (items: string[]) => `[${items.join(", ")}]`;

function writeNeed(writer: Writer, need: Need): string {
  const token = quote(need.token);
  if (need.kind === "token") return token;
  if (need.kind === "container") return writer.helper("container", token);
  if (need.kind === "object") {
    const names = need.members.map(({ name }) => quote(name));
    const needs = need.members.map((member) => writeNeed(writer, member.need));
    return writer.helper("object", token, list(names), list(needs));
  }
  const args = [token, writeNeed(writer, need.next)];
  if (need.kind === "optional" && need.absent === "null") args.push("null");
  if ("callable" in need && need.callable) args.push("1");
  return writer.helper(need.kind, ...args);
}

/** `["Signup#…", ["IMailer#…"], (a) => (scope) => new Signup(a(scope))]` */
function writeRecipe(writer: Writer, { token, build, value, dependencies }: Registration): string {
  const scope = `${writer.prefix}s`;
  const needs: string[] = [];
  const parameters: string[] = [];
  const args = dependencies.map(({ need, spread }) => {
    if (!need) return "void 0";
    const name = writer.prefix + needs.length;
    needs.push(writeNeed(writer, need));
    parameters.push(name);
    return `${spread ? "..." : ""}${name}(${scope})`;
  });
  while (args.at(-1) === "void 0") args.pop();

  const callee = value ? writer.value(value) : `${writer.prefix}f`;
  if (!value && (build === "new" || build === "call")) parameters.push(callee);
  const call = `${callee}(${args.join(", ")})`;
  const site = { new: `new ${call}`, call, pass: args[0], read: callee, instance: "void 0" }[build];
  // A host may check this text under `noUnusedParameters`.
  const asker = needs.length ? scope + UNTYPED : "";
  const link = `(${parameters.map((name) => name + UNTYPED).join(", ")}) => (${asker}) => ${site}`;
  return list([quote(token), list(needs), link]);
}

/** What only hands on another's object gets 0, so that the container neither keeps nor disposes it. */
function lifetimeCode({ alias, build, lifetime }: Registration): string {
  return String(alias || build === "read" ? 0 : { transient: 1, scoped: 2, singleton: 3 }[lifetime]);
}

function writeArguments(writer: Writer, { skipped, lookups, registration, provided }: Call): string[] {
  if (provided) {
    const entries = provided.map((each) => list([lifetimeCode(each), writeRecipe(writer, each)]));
    return [list([writeNeed(writer, lookups[0]!.need), list(entries)])];
  }
  const args = [...Array<string>(skipped).fill("void 0"), ...lookups.map(({ need }) => writeNeed(writer, need))];
  if (!registration) return args;
  return [...args, registration.build === "instance" ? quote(registration.token) : writeRecipe(writer, registration)];
}

const member = (name: string) => (/^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) ? `.${name}` : `[${quote(name)}]`);

export function rewriteOf(plan: Pick<FilePlan, "calls" | "imports">): Rewrite | undefined {
  if (!plan.calls.length) return undefined;
  const { prefix } = plan.imports;
  const imports = new Map<string, Rewrite["imports"][number]>();
  const locals: Rewrite["locals"] = Object.create(null);

  function importName({ specifier, require, after }: NonNullable<Value["module"]>): string {
    const key = `${require} ${specifier}`;
    if (!imports.has(key)) {
      const name = `${prefix}m${imports.size}`;
      imports.set(key, { at: after ?? plan.imports.at, specifier, name, require: require || plan.imports.require });
    }
    return imports.get(key)!.name;
  }
  const writer: Writer = {
    prefix,
    helper: (name, ...args) =>
      `${importName({ specifier: "prewire/compiled", require: false })}.${name}(${args.join(", ")})`,
    value({ path, module, local }) {
      if (module) return importName(module) + path.map(member).join("");
      if (local !== undefined) locals[path[0]!] = local;
      return path[0] + path.slice(1).map(member).join("");
    },
  };

  const calls = plan.calls.map((call) => {
    const { start, end, at, comma } = call;
    return { start, end, at, comma, arguments: writeArguments(writer, call) };
  });
  const added = [[...imports.keys()], calls.map((call) => call.arguments)];
  const hash = createHash("sha256").update(JSON.stringify(added)).digest("hex").slice(0, 16);
  return { hash, imports: [...imports.values()], calls, locals };
}

export function usesImports(call: Call): boolean {
  return rewriteOf({ calls: [call], imports: { at: 0, require: false, prefix: "$" } })!.imports.length > 0;
}
