// Compiling is slow, so these tests draw all their cases first and build them together, with no shrinking.
import fc from "fast-check";
import { createSession } from "../../dist/esm/src/project/session.js";
import { generate } from "../../dist/esm/transformer/generate/generate.js";

const given = process.env.PREWIRE_SEED;

/** `count` values, the same on every run. With `PREWIRE_SEED=123` they are others, and twice as many. */
export const draw = (arbitrary, count) =>
  fc.sample(arbitrary, { seed: Number(given ?? 1), numRuns: given ? count * 2 : count });

export function withSession(project, use) {
  const session = createSession({ folder: project.folder });
  try {
    return use(session);
  } finally {
    session.close();
  }
}

/** What `prewire generate` gives for each `{ file, root, out }`, from one compiler process. */
export const generateAll = (project, targets) =>
  withSession(project, (session) =>
    targets.map(({ file, root, out }) => {
      const { analysis, name } = session.analysisOf(project.at(file));
      return generate(analysis, { file: name, root, out: project.at(out) });
    }),
  );
