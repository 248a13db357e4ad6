// Spells the types of services and inputs. One that cannot be imported is taken from the code that uses it.
import { nameOf, split } from "../../runtime/token-text.js";
import type { Need, Registration } from "../plan.js";
import type { Imports } from "./imports.js";
import type { Input } from "./model.js";
import { HEADS, type Reference } from "./references.js";

export interface Types {
  /** Nothing if the token cannot be written as a type. */
  ofToken(token: string): string | undefined;
  ofService(registration: Registration): string;
  ofInput(input: Input): string;
  /** The code for a registration's class, function or constant. */
  valueOf(registration: Registration): string;
}

/** A token leaves out the names of parameters and of index keys. */
const UNWRITABLE = /[^(]\) =>|\]: |[{;] (new )?\(/;

const bareName = (name: string | undefined) => name?.replace(/<.*/s, "");

/** From the type of a whole parameter to that of the `token` inside it. */
function narrow(type: string, need: Need, token: string): string | undefined {
  if (need.token === token) return type;
  if (need.kind === "object") {
    return need.members.map((it) => narrow(`${type}[${JSON.stringify(it.name)}]`, it.need, token)).find(Boolean);
  }
  if (need.kind === "optional") return narrow(`NonNullable<${type}>`, need.next, token);
  if (need.kind === "provider") return narrow(`ReturnType<${type}>`, need.next, token);
  return "next" in need ? narrow(type, need.next, token) : undefined;
}

export function createTypes(references: Map<string, Reference>, imports: Imports): Types {
  const isLiteral = (part: string) => part.startsWith('"');
  const valueOf = ({ value, implementation }: Registration) => imports.use(value!, "value", bareName(implementation));

  function ofToken(token: string): string | undefined {
    const heads = token.match(HEADS)?.filter((part) => !isLiteral(part)) ?? [];
    if (UNWRITABLE.test(token.replace(HEADS, "T")) || heads.some((head) => !references.get(head)?.value))
      return undefined;
    return token.replace(HEADS, (it) =>
      isLiteral(it) ? it : imports.use(references.get(it)!.value!, "type", nameOf(it)),
    );
  }

  return {
    ofToken,
    valueOf,
    ofService(registration) {
      const { token, build, async } = registration;
      const written = ofToken(token);
      if (written) return written;
      const value = valueOf(registration);
      if (build === "read") return `typeof ${value}`;
      if (build === "call") return async ? `Awaited<ReturnType<typeof ${value}>>` : `ReturnType<typeof ${value}>`;
      const typeArguments = /<(.*)>$/s.exec(token)?.[1];
      if (!typeArguments) return `InstanceType<typeof ${value}>`;
      return `${value}<${split(typeArguments, ", ")
        .map((it) => ofToken(it) ?? "any")
        .join(", ")}>`;
    },
    ofInput({ token, asker }) {
      const written = ofToken(token);
      if (written || !asker) return written ?? "unknown";
      const { registration, index } = asker;
      const { need, spread } = registration.dependencies[index]!;
      const all = `${registration.build === "new" ? "Constructor" : ""}Parameters<typeof ${valueOf(registration)}>`;
      return (!spread && narrow(`${all}[${index}]`, need!, token)) || "any";
    },
  };
}
