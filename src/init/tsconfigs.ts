import path from "node:path";
import { getNodeValue } from "jsonc-parser";
import { isSolutionBuild, NO_BUILD } from "../build/arguments.js";
import { configAt, isFile, readConfigChain, valueAt } from "../project/tsconfig.js";
import { flagValue, type Invocation } from "./shell.js";

const NO_BUILD_FLAG = new RegExp(`^(-v|-h|--(${NO_BUILD.join("|")}))$`, "i");

/** The tsconfigs for which this run of tsc, or of its like, writes JavaScript. One that is not there yet counts. */
export function emittingProjects(run: Invocation): string[] {
  if (run.args.some((argument) => NO_BUILD_FLAG.test(argument))) return [];
  const inFolder = (name: string) => configAt(path.resolve(run.folder, name));
  if (!isSolutionBuild(run.args)) {
    return [inFolder(flagValue(run, /^(-p|--project)$/i) ?? "")].filter((file) => emits(file, run));
  }
  const named = run.args.filter((argument) => !argument.startsWith("-")).map(inFolder);
  const projects = new Set(named.some(isFile) ? named.filter(isFile) : [inFolder("")]);
  for (const file of projects) {
    const references = isFile(file) && valueAt(readConfigChain(file)[0]!, "references");
    for (const reference of (references && references.children) || []) {
      projects.add(configAt(path.resolve(path.dirname(file), String(getNodeValue(reference)?.path))));
    }
  }
  return [...projects].filter((file) => emits(file, run));
}

function emits(file: string, run: Invocation): boolean {
  const chain = isFile(file) ? readConfigChain(file) : [];
  const setting = (...keys: string[]) => chain.map((config) => valueAt(config, ...keys)).find(Boolean);
  function isOn(option: string): boolean {
    const given = flagValue(run, new RegExp(`^--${option}$`, "i"));
    return given === undefined ? setting("compilerOptions", option)?.value === true : given !== "false";
  }
  const hasNoFiles = setting("files")?.children?.length === 0 && !setting("include")?.children?.length;
  return !hasNoFiles && !isOn("noEmit") && !isOn("emitDeclarationOnly");
}
