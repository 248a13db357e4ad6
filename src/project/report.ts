import { type Diagnostic, formatDiagnostic, type ProgramPlan } from "../../transformer/index.js";
import { UserError } from "./error.js";
import type { Project } from "./project.js";

/** Ready to print. Any error must fail the build. */
export interface Report {
  errors: string[];
  warnings: string[];
}

/** A fault in a file that two projects share is reported once. */
export function reportOf(projects: Project[], filter: (file: string) => boolean): Report {
  const found = { error: new Set<string>(), warning: new Set<string>() };
  for (const project of projects.toSorted((a, b) => a.tsconfig.localeCompare(b.tsconfig))) {
    try {
      for (const diagnostic of relevant(project.plan(), filter)) {
        if (isRegisteredElsewhere(diagnostic, project, projects)) continue;
        found[diagnostic.severity].add(formatDiagnostic(diagnostic, process.cwd()));
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      found.error.add(error.message);
    }
  }
  return { errors: [...found.error], warnings: [...found.warning] };
}

/** A workspace's library, bundled as source, is planned under its own tsconfig but runs with the app's registrations. */
function isRegisteredElsewhere({ token }: Diagnostic, own: Project, projects: Project[]): boolean {
  const registers = (project: Project) =>
    project
      .plan()
      .graph()
      .services.some((service) => service.token === token);
  return token !== undefined && projects.some((project) => project !== own && registers(project));
}

/** A fault in a file that is filtered out still counts if a file that is rewritten depends on it. */
function relevant(plan: ProgramPlan, filter: (file: string) => boolean): readonly Diagnostic[] {
  let read: Set<string> | undefined;
  const isRead = (file: string) =>
    (read ??= new Set(plan.files.filter(filter).flatMap((source) => plan.reads(source)))).has(file);
  return plan.diagnostics.filter(({ site }) => filter(site.file) || isRead(site.file));
}
