// What the analysis finds, as plain data. Both compilers give the same plan, and nothing after this needs either.
import type { Diagnostic, Site } from "./diagnostic.js";

/** What a written type asks for. A registration of exactly `token` always comes first. */
export type Need =
  | { kind: "token"; token: string }
  /** An alias, or any other name for `next`. */
  | { kind: "alias"; token: string; next: Need }
  | { kind: "optional"; token: string; next: Need; absent: "null" | "undefined" }
  | { kind: "collection"; token: string; next: Need }
  | { kind: "provider"; token: string; next: Need }
  | { kind: "lazy"; token: string; next: Need; callable: boolean }
  | { kind: "object"; token: string; members: Member[] }
  | { kind: "container"; token: string };

export interface Member {
  name: string;
  need: Need;
}

/** A parameter of a constructor or factory. */
export interface Dependency {
  /** None for a parameter that is left to its default. */
  need: Need | undefined;
  spread: boolean;
  site: Site;
}

/** How the calling file reaches a class, function or constant at run time. */
export interface Value {
  /** Member names, starting from the module, or else from a name in scope. */
  path: string[];
  module?: {
    specifier: string;
    require: boolean;
    /** The end of the file's own import of it, so that the order in which modules run stays as it is. */
    after?: number;
  };
  /** For a name that the file declares, the offset of an identifier that names it. */
  local?: number;
}

export type Lifetime = "singleton" | "scoped" | "transient";

export interface Registration {
  token: string;
  lifetime: Lifetime;
  /** `pass` hands on its one dependency: an alias, or an object of injected members. */
  build: "new" | "call" | "pass" | "instance";
  /** None where the call's own argument is the class or factory. */
  value?: Value;
  alias?: true;
  dependencies: Dependency[];
  site: Site;
}

/** A token that is filled in for `get`, `has`, an adapter or a user's helper. */
export interface Lookup {
  need: Need;
  /** The name of prewire's function, or `helper`. */
  by: string;
  site: Site;
}

export interface Call {
  start: number;
  end: number;
  /** Where arguments are added, and whether any stand before them. */
  at: number;
  comma: boolean;
  /** How many optional parameters lie between the last argument and the ones to fill in. */
  skipped: number;
  registration?: Registration;
  lookups: Lookup[];
}

/** A declaration that a token stands for. */
export interface Declared {
  token: string;
  /** Equal for copies of one declaration, such as a package's ESM and CommonJS typings. */
  identity: string;
  /** Declarations of different groups are versions or views of each other, and may share a token. */
  group: string;
  /** Reached only as what an alias stands for. */
  weak: boolean;
  site: Site;
}

export interface FilePlan {
  file: string;
  calls: Call[];
  declared: Declared[];
  diagnostics: Diagnostic[];
  /** The files whose declarations the analysis read. */
  reads: string[];
  /** Where added imports go, and what they must look like. */
  imports: { at: number; require: boolean; prefix: string };
}

/** The needs directly inside a shape. */
export function partsOf(need: Need): Need[] {
  if (need.kind === "object") return need.members.map((member) => member.need);
  return "next" in need ? [need.next] : [];
}
