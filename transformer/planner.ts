// Runs the phases over a whole program, and keeps what an edit has not touched.
import { planFiles } from "./analysis/files.js";
import { type Outline, outlineOf } from "./analysis/outline.js";
import { createPackageFinder } from "./analysis/packages.js";
import { findClashes } from "./clashes.js";
import type { Compiler, Query } from "./compiler/compiler.js";
import type { Diagnostic } from "./diagnostic.js";
import { type Rewrite, rewriteOf } from "./emit/rewrite.js";
import { downstreamOf, type Module, upstreamOf } from "./import-graph.js";
import type { Options } from "./options.js";
import { isDeclarationFile } from "./paths.js";
import type { FilePlan } from "./plan.js";
import { toReport } from "./report.js";

/** Plain data stands behind it, so it stays valid after its compiler is closed. */
export interface ProgramPlan {
  /** Every source file, without the declaration files. */
  files: readonly string[];
  plans: ReadonlyMap<string, FilePlan>;
  /** Nothing for a file that is left untouched. */
  rewrite(file: string): Rewrite | undefined;
  /** The other files whose change can alter this file's rewrite. */
  reads(file: string): string[];
  diagnostics: Diagnostic[];
}

export interface Planner {
  /** With `changed`, every file edited, added or deleted since the last call, only what those touch is redone. */
  plan(compiler: Compiler, changed?: Iterable<string>): ProgramPlan;
}

const isInstalled = (file: string) => file.includes("/node_modules/") || file.startsWith("bundled:");
const isSource = (file: string) =>
  !isDeclarationFile(file) && (/\.[cm]?tsx?$/.test(file) || (/\.[cm]?jsx?$/.test(file) && !isInstalled(file)));
const isOutlined = (file: string) => isSource(file) || (isDeclarationFile(file) && !isInstalled(file));

function outlinesOf(compiler: Compiler, files: string[]): Outline[] {
  function* read(name: string): Query<Outline> {
    return yield* outlineOf(compiler, (yield* compiler.sourceFile(name))!);
  }
  return compiler.run(compiler.all(files.map(read)));
}

/** `folder` is where the paths inside messages start from. */
export function createPlanner(_options: Options, folder: string): Planner {
  let last = { names: new Set<string>(), modules: new Map<string, Module>(), plans: new Map<string, FilePlan>() };
  let packageOf = createPackageFinder();
  const rewrites = new WeakMap<FilePlan, Rewrite | undefined>();

  /** The files to plan again; none where an edit could have touched any. */
  function touchedBy(names: readonly string[], changed: string[]): Set<string> | undefined {
    if (names.length !== last.names.size || names.some((name) => !last.names.has(name))) return undefined;
    const known = changed.filter((file) => last.names.has(file) || file.endsWith(".json"));
    if (known.some((file) => !last.modules.has(file))) return undefined;
    const touched = downstreamOf(last.modules, known);
    return [...touched].some((file) => last.modules.get(file)!.isAmbient) ? undefined : touched;
  }

  function plan(compiler: Compiler, changed?: Iterable<string>): ProgramPlan {
    const names = compiler.fileNames();
    const touched = changed && touchedBy(names, [...changed]);
    const outlines = outlinesOf(compiler, touched ? [...touched] : names.filter(isOutlined));
    if (touched && outlines.some(({ isAmbient }) => isAmbient)) return plan(compiler);
    if (!touched) packageOf = createPackageFinder();

    const modules = new Map(touched && last.modules);
    for (const { file, imports, isAmbient } of outlines) modules.set(file.fileName, { imports, isAmbient });
    const plans = new Map(touched && last.plans);
    const sources = outlines.filter(({ file }) => isSource(file.fileName));
    const program = { compiler, folder, packageOf, identities: new Map() };
    for (const planned of compiler.run(planFiles(program, sources))) plans.set(planned.file, planned);
    last = { names: new Set(names), modules, plans };

    const files = [...plans.keys()].sort();
    const all = files.map((file) => plans.get(file)!);
    return {
      files,
      plans,
      diagnostics: toReport(compiler, [...all.flatMap((each) => each.diagnostics), ...findClashes(all, folder)]),
      rewrite(file) {
        const planned = plans.get(file);
        if (planned && !rewrites.has(planned)) rewrites.set(planned, rewriteOf(planned));
        return planned && rewrites.get(planned);
      },
      reads(file) {
        const planned = plans.get(file);
        if (!planned) return [];
        const reads =
          planned.calls.length || planned.diagnostics.length
            ? new Set([...upstreamOf(modules, file), ...planned.reads])
            : planned.reads.filter((name) => !isInstalled(name));
        return [...reads].filter((name) => name !== file && !/(^bundled:|\/lib\.[\w.]*d\.ts$)/.test(name));
      },
    };
  }
  return { plan };
}
