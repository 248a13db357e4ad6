import type ts from "typescript";
import type { FilePlan } from "../plan.js";
import type { Program } from "./reading.js";
import { isExportEquals } from "./syntax.js";

/** Where imports can be added to a file that has container calls, and in which form. */
export function importStyle({ compiler: { Kind, settings } }: Program, file: ts.SourceFile): FilePlan["imports"] {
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
