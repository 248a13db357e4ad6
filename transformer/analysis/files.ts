// Plans a set of files together, so that the native checker gets its questions in a few large batches.
import type ts from "typescript";
import type { Query, Type } from "../compiler/compiler.js";
import { usesImports } from "../emit/rewrite.js";
import { notAModule } from "../messages.js";
import type { Call, FilePlan } from "../plan.js";
import { planCall } from "./call.js";
import type { Outline } from "./outline.js";
import { type Program, type Reading, Refusal, report } from "./reading.js";
import { type Callee, calleeOf } from "./signatures.js";
import { isExportEquals, isModule, siteOf } from "./syntax.js";

export function* planFiles(program: Program, outlines: Outline[]): Query<FilePlan[]> {
  const { compiler } = program;
  const kindOf = (call: ts.Node) =>
    call.kind === compiler.Kind.NewExpression ||
    (call as ts.CallExpression).expression.kind === compiler.Kind.SuperKeyword
      ? "construct"
      : "call";
  const types = yield* compiler.all(
    outlines.map(({ calls }) => compiler.typesAt(calls.map((call) => call.expression))),
  );

  const callees = { call: new Map<Type, Callee>(), construct: new Map<Type, Callee>() };
  const distinct = { call: new Set<Type>(), construct: new Set<Type>() };
  outlines.forEach(({ calls }, file) => {
    for (const [index, call] of calls.entries()) distinct[kindOf(call)].add(types[file]![index]!);
  });
  for (const kind of ["call", "construct"] as const) {
    const pending = [...distinct[kind]];
    const found = yield* compiler.all(pending.map((type) => calleeOf(program, type, kind)));
    for (const [index, type] of pending.entries()) callees[kind].set(type, found[index]!);
  }

  return yield* compiler.all(
    outlines.map((outline, file) => {
      const own = outline.calls.map((call, index) => callees[kindOf(call)].get(types[file]![index]!)!);
      return planFile(program, outline, own);
    }),
  );
}

function* planFile(program: Program, { file, calls }: Outline, callees: Callee[]): Query<FilePlan> {
  const reading: Reading = {
    ...program,
    file,
    reads: new Set(callees.flatMap((callee) => callee.files)),
    declared: new Map(),
    diagnostics: [],
    bindings: new Map(),
    weak: false,
    depth: 0,
    budget: { left: 0 },
  };
  function* planOrReport(call: ts.CallExpression, callee: Callee): Query<Call | undefined> {
    try {
      const planned = yield* planCall(reading, call, callee);
      if (planned && !isModule(file) && usesImports(planned)) throw new Refusal(notAModule(), call);
      return planned;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      report(reading, error.reason, siteOf(error.node));
      return undefined;
    }
  }
  const planned = yield* program.compiler.all(
    calls.flatMap((call, index) => (callees[index]!.marked.length ? [planOrReport(call, callees[index]!)] : [])),
  );
  return {
    file: file.fileName,
    calls: planned.filter((call) => call !== undefined).sort((a, b) => a.at - b.at),
    declared: [...reading.declared.values()],
    diagnostics: reading.diagnostics,
    reads: [...reading.reads].sort(),
    imports: planned.length ? importStyle(program, file) : { at: 0, require: false, prefix: "" },
  };
}

function importStyle({ compiler: { Kind, settings } }: Program, file: ts.SourceFile): FilePlan["imports"] {
  const isDirective = (node: ts.Node) =>
    node.kind === Kind.ExpressionStatement && (node as ts.ExpressionStatement).expression.kind === Kind.StringLiteral;
  const first = file.statements.find((statement) => !isDirective(statement))!;
  const isRequire = (node: ts.Node) =>
    (node as ts.ImportEqualsDeclaration).moduleReference?.kind === Kind.ExternalModuleReference ||
    isExportEquals(Kind, node);
  let prefix = "$pw";
  while (file.text.includes(prefix)) prefix += "_";
  return {
    // Comments at the top of a file can be pragmas, which must stay ahead of every statement.
    at: first.kind === Kind.ImportDeclaration ? first.end : first.getStart(file),
    require: settings.verbatimModules && (file.fileName.endsWith(".cts") || file.statements.some(isRequire)),
    prefix,
  };
}
