// Runs the phases over a whole program, and keeps what an edit has not touched.
import { type Analysis, analyse, analyseAgain } from "./analysis/program.js";
import { findClashes } from "./clashes.js";
import type { Compiler } from "./compiler/compiler.js";
import type { Diagnostic } from "./diagnostic.js";
import { type Rewrite, rewriteOf } from "./emit/rewrite.js";
import { upstreamOf } from "./import-graph.js";
import type { Options } from "./options.js";
import { isInstalled } from "./paths.js";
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

const isCompilersOwn = (file: string) => /(^bundled:|\/lib\.[\w.]*d\.ts$)/.test(file);

function readsOf({ plans, outlines }: Analysis, file: string): string[] {
  const plan = plans.get(file);
  if (!plan) return [];
  const reads =
    plan.calls.length || plan.diagnostics.length
      ? new Set([...upstreamOf(outlines, file), ...plan.reads])
      : plan.reads.filter((name) => !isInstalled(name));
  return [...reads].filter((name) => name !== file && !isCompilersOwn(name));
}

/** `folder` is where the paths inside messages start from. */
export function createPlanner(_options: Options, folder: string): Planner {
  let last: Analysis | undefined;
  const rewrites = new WeakMap<FilePlan, Rewrite | undefined>();

  return {
    plan(compiler, changed) {
      const analysis = (last && changed && analyseAgain(last, compiler, changed)) || analyse(compiler, folder);
      last = analysis;
      const { plans } = analysis;
      const files = [...plans.keys()].sort();
      const all = files.map((file) => plans.get(file)!);
      return {
        files,
        plans,
        diagnostics: toReport(compiler, [...all.flatMap((plan) => plan.diagnostics), ...findClashes(all, folder)]),
        rewrite(file) {
          const plan = plans.get(file);
          if (plan && !rewrites.has(plan)) rewrites.set(plan, rewriteOf(plan));
          return plan && rewrites.get(plan);
        },
        reads: (file) => readsOf(analysis, file),
      };
    },
  };
}
