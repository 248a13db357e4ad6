// Finds the source behind an import that is written for TypeScript and means nothing to Node.
import path from "node:path";
import { getNodeValue } from "jsonc-parser";
import { TYPESCRIPT_FILE } from "../project/file-names.js";
import { isFile, readConfigChain, valueAt } from "../project/tsconfig.js";

const SOURCES: Record<string, string[]> = {
  ".js": [".ts", ".tsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};
const IMPLIED = [".ts", ".tsx", ".js"];

/** As in TypeScript, `x.ts` comes before an `x.js` beside it, which is likely to be old output. */
export function sourceAt(target: string): string | undefined {
  const extension = path.extname(target);
  const stem = target.slice(0, target.length - extension.length);
  return [
    ...(SOURCES[extension] ?? []).map((source) => stem + source),
    target,
    ...IMPLIED.map((implied) => target + implied),
    ...(isFile(path.join(target, "package.json"))
      ? []
      : IMPLIED.map((implied) => path.join(target, `index${implied}`))),
  ].find(isFile);
}

/** The source of the file that Node has failed to find, as when `imports` or `exports` lead to a `.js` name. */
export function sourceMissedBy(error: unknown): string | undefined {
  const missed = String((error as Error | undefined)?.message).match(
    /^Cannot find module '(.+?)'(?: imported|$)/m,
  )?.[1];
  const source = missed && path.isAbsolute(missed) ? sourceAt(missed) : undefined;
  return source && TYPESCRIPT_FILE.test(source) ? source : undefined;
}

/** An option as it is written, and the folder of the tsconfig that sets it. */
export function writtenOption(tsconfig: string, key: string): { value: any; folder: string } | undefined {
  for (const config of readConfigChain(tsconfig)) {
    const node = valueAt(config, "compilerOptions", key);
    if (node)
      return node.type === "null" ? undefined : { value: getNodeValue(node), folder: path.dirname(config.file) };
  }
  return undefined;
}

/** Resolves through a tsconfig's `paths` and `baseUrl`. */
export function createAliases(tsconfig: string): (specifier: string) => string | undefined {
  const from = (folder: string, written: string) =>
    path.resolve(
      folder,
      written.replace(/^\$\{configDir\}/, () => path.dirname(tsconfig)),
    );
  const baseUrl = writtenOption(tsconfig, "baseUrl");
  const base = baseUrl && from(baseUrl.folder, baseUrl.value);
  const paths = writtenOption(tsconfig, "paths");
  const rank = (pattern: string) => (pattern.includes("*") ? pattern.indexOf("*") : Number.MAX_SAFE_INTEGER);
  const patterns = Object.keys(paths?.value ?? {}).sort((a, b) => rank(b) - rank(a));

  function targetsOf(specifier: string): string[] {
    for (const pattern of patterns) {
      const star = matchOf(pattern, specifier);
      if (star === undefined) continue;
      const targets: string[] = paths!.value[pattern];
      return targets.map((target) => from(base ?? paths!.folder, target.split("*").join(star)));
    }
    return base ? [path.join(base, specifier)] : [];
  }

  // An alias to declarations, or into a package, is for the type checker alone.
  const isCode = (file: string | undefined) => file && !/\.d\.[cm]?ts$|[\\/]node_modules[\\/]/.test(file);
  return (specifier) => targetsOf(specifier).map(sourceAt).find(isCode);
}

function matchOf(pattern: string, specifier: string): string | undefined {
  const [prefix = "", suffix] = pattern.split("*");
  if (suffix === undefined) return pattern === specifier ? "" : undefined;
  const rest = specifier.slice(prefix.length);
  return specifier.startsWith(prefix) && rest.endsWith(suffix) ? rest.slice(0, rest.length - suffix.length) : undefined;
}
