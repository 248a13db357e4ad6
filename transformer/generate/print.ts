// Lays out the generated file.
import { constructionOf, enter, indent, type Writing } from "./expressions.js";
import { helpersFor, OWN_NAMES } from "./helpers.js";
import { createImports, WIDTH } from "./imports.js";
import type { Input, Model, Service } from "./model.js";
import { camelCase, capitalize, claim, type Nameable, namesFor, RESERVED_WORDS, shortName } from "./names.js";
import { HEADS, type Reference } from "./references.js";
import type { Traits } from "./traits.js";
import { createTypes } from "./types.js";

type References = Map<string, Reference>;

interface Getter extends Nameable {
  service: Service;
  /** For an interface or the like that the service's class provides. */
  isAlias: boolean;
}

const fileOf = (references: References, token: string) => references.get(token.match(HEADS)?.[0] ?? "")?.file ?? "";

function gettersOf({ services, byToken }: Model, references: References): Getter[] {
  const own = services.map((service) => {
    const { token, implementation, site } = service.registration;
    // The functions and constants of a collection share a type, so each goes by its own name.
    if (byToken.get(token)!.length > 1) return { token: implementation!, file: site.file, service, isAlias: false };
    return { token, file: fileOf(references, token), service, isAlias: false };
  });
  // `IDb` and its class `Db` are one getter.
  const aliases = [...byToken]
    .filter(([token, [first, second]]) => !second && shortName(token) !== shortName(first!.registration.token))
    .map(([token, [service]]) => ({ token, file: fileOf(references, token), service: service!, isAlias: true }));
  return [...own, ...aliases];
}

const block = (head: string, lines: string[], end = "}") =>
  [`${head}${head.endsWith("(") ? "" : " "}{`, ...lines.map(indent), end].join("\n");

const byName = <T>(names: Map<T, string>) => [...names].sort(([, a], [, b]) => (a < b ? -1 : 1));

export function print(model: Model, traits: Traits, references: References): string {
  const values = [...references.values(), ...model.services.map((it) => it.registration)].map(({ value }) => value);
  const globals = values.flatMap((value) => (value && !value.module ? value.path[0]! : []));
  const taken = new Set([...RESERVED_WORDS, ...OWN_NAMES, ...globals]);
  const imports = createImports(taken);
  const types = createTypes(references, imports);

  const getters = byName(namesFor(gettersOf(model, references)));
  const given = [...model.inputs.values()].map((input) => ({ ...input, input, file: fileOf(references, input.token) }));
  const inputs = byName(namesFor(given));
  const services = getters.filter(([{ isAlias }]) => !isAlias).map(([{ service }, name]) => [service, name] as const);
  const names = new Map<Service | Input, string>([
    ...services,
    ...inputs.map(([it, name]) => [it.input, name] as const),
  ]);

  // Imports are named first, so that they keep their own names where they can.
  for (const [{ registration }] of services) types.valueOf(registration);
  const typeOf = (service: Service, type = types.ofService(service.registration)) =>
    traits.async.has(service) ? `Promise<${type}>` : type;
  const members = getters.map(([{ service, token, isAlias }, name]) => ({
    line: `readonly ${name}: ${typeOf(service, isAlias ? types.ofToken(token) : undefined)};`,
    needsScope: traits.needsScope.has(service),
  }));
  const inputLines = inputs.map(([it, name]) =>
    it.isRequired ? `${name}: ${types.ofInput(it)};` : `${name}?: ${orUndefined(types.ofInput(it))};`,
  );

  const locals = new Map<string, string>();
  const local = (key: string, name: string) => locals.get(key) ?? locals.set(key, claim(taken, name)).get(key)!;
  const used = new Set<string>();
  const writing: Writing = {
    traits,
    nameOf: (subject) => names.get(subject)!,
    getterOf: (service) => local(names.get(service)!, `get${capitalize(names.get(service)!)}`),
    variableOf: (service, nth) => local(`${names.get(service)} ${nth}`, camelCase(names.get(service)!)),
    valueOf: (service) => types.valueOf(service.registration),
    helper: (name) => (used.add(name), name),
  };

  const definitions = services.map(([service, name]) => {
    const { build, lifetime } = service.registration;
    const body = constructionOf(writing, service);
    const helper = writing.helper(build === "read" ? "constant" : lifetime);
    const head = `const ${writing.getterOf(service)}: Service<${typeOf(service)}> = ${helper}("${name}", (${body.includes("(scope)") ? "scope" : ""}) =>`;
    return head.length + body.length <= WIDTH - 5 && !body.includes("\n")
      ? `${head} ${body});`
      : `${head}\n${indent(body)},\n);`;
  });
  const open = block(
    "const open = (scope: State): Scope => (",
    [
      ...getters.map(([{ service }, name]) => block(`get ${name}()`, [`return ${enter(writing, service)};`], "},")),
      "createScope: () => open(createState(scope)),",
      "dispose: () => close(scope),",
      "[symbols.asyncDispose]: () => close(scope),",
    ],
    "});",
  );

  const hasRequired = inputs.some(([{ isRequired }]) => isRequired);
  const parameter = inputs.length ? `inputs: Inputs${hasRequired ? "" : " = {}"}` : "_inputs?: Record<string, never>";
  const linesOf = (inScope: boolean) =>
    members.filter(({ needsScope }) => needsScope === inScope).map(({ line }) => line);
  return [
    imports.lines().join("\n"),
    ...(inputs.length
      ? [block("/** What nothing in the project provides. */\nexport interface Inputs", inputLines)]
      : []),
    block("export interface Container extends Record<AsyncDispose, () => Promise<void>>", [
      ...linesOf(false),
      "createScope(): Scope;",
      "/** Disposes what was built here, newest first. Goes on past failures, then rejects with all of them. */",
      "dispose(): Promise<void>;",
    ]),
    linesOf(true).length
      ? block("export interface Scope extends Container", linesOf(true))
      : "export type Scope = Container;",
    block(
      `/** Each service is built when it is first read. */\nexport function createContainer(${parameter}): Container`,
      [
        ...definitions,
        "",
        open,
        `return open(createState(undefined${inputs.length ? ", Object.values(inputs)" : ""}));`,
      ],
    ),
    `${helpersFor(used)}\n`,
  ].join("\n\n");
}

const orUndefined = (type: string) => `${type.startsWith("(") ? `(${type})` : type} | undefined`;
