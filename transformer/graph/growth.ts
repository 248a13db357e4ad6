import { headsOf } from "../../runtime/token-text.js";

/** A generic service that needs a larger form of itself this many times over is taken never to stop. */
export const EXPANSION_LIMIT = 6;

const sizeOf = (token: string) => token.match(/[<[{(]/g)?.length ?? 0;

/** Of a chain of tokens, newest first: the ever smaller forms of the newest one's type, oldest first. */
export function growthOf(chain: string[]): string[] {
  const [head] = headsOf(chain[0]!);
  const forms: string[] = [];
  for (const token of chain) {
    if (token.startsWith(`${head}<`) && (!forms.length || sizeOf(token) < sizeOf(forms[0]!))) forms.unshift(token);
  }
  return forms;
}
