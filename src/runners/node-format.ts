import path from "node:path";
import { isFile, readConfigFile, valueAt } from "../project/tsconfig.js";
import { writtenOption } from "./resolve.js";

const formats = new Map<string, "module" | "commonjs">();

/** Asks no compiler, so that the thread of Node's hooks needs no program to hand a file to CommonJS. */
export function formatOf(file: string): "module" | "commonjs" {
  if (file.endsWith(".mts")) return "module";
  if (file.endsWith(".cts")) return "commonjs";
  const folder = path.dirname(file);
  if (!formats.has(folder)) formats.set(folder, isModuleFolder(folder) ? "module" : "commonjs");
  return formats.get(folder)!;
}

function isModuleFolder(folder: string): boolean {
  const manifest = nearest(folder, "package.json");
  const type = manifest && valueAt(readConfigFile(manifest), "type")?.value;
  if (type) return type === "module";
  const tsconfig = nearest(folder, "tsconfig.json");
  return /^(es|preserve)/i.test((tsconfig && writtenOption(tsconfig, "module")?.value) ?? "");
}

function nearest(folder: string, name: string): string | undefined {
  const file = path.join(folder, name);
  if (isFile(file)) return file;
  return path.dirname(folder) === folder ? undefined : nearest(path.dirname(folder), name);
}
