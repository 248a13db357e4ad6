// Random edits under a watcher: after each, all that a host holds must be what a clean start gives.
import { expect, test } from "vitest";
import { BACK_ENDS } from "../support/programs.ts";
import { createProject } from "../support/project.ts";
import { draw, withSession } from "./draw.ts";
import { edit, step, VERSIONS } from "./edit-workspace.ts";

const FILES = Object.fromEntries(Object.entries(VERSIONS).map(([file, [first]]) => [`src/${file}`, first]));
const STEPS = draw(step, 30);

/** So that damage does not pile up until nothing is left to wire. */
const STEPS_BETWEEN_REPAIRS = 6;

function stateOf(session) {
  const [plan] = session.open();
  return {
    diagnostics: plan.diagnostics,
    graph: plan.graph(),
    rewrites: Object.fromEntries(plan.files.map((file) => [file, plan.rewrite(file)])),
  };
}

test.each(BACK_ENDS)("a watching session equals a clean one on TypeScript %i", (ts) => {
  const project = createProject(FILES, { ts, compilerOptions: { lib: ["es5"] } });
  const states = new Set();
  withSession(project, (session) => {
    const held = new Map(session.open()[0].files.map((file) => [file, session.hashOf(file)]));
    for (const [index, edits] of STEPS.entries()) {
      const touched = [];
      if (index % STEPS_BETWEEN_REPAIRS === 0) {
        const damaged = Object.keys(FILES).filter(
          (file) => !project.exists(file) || project.read(file) !== FILES[file],
        );
        project.write(Object.fromEntries(damaged.map((file) => [file, FILES[file]])));
        session.update(damaged.map(project.at));
        touched.push(...damaged);
        session.open();
      }
      const edited = edits.flatMap((each) => edit(project, each));
      session.update(edited.map(project.at));
      // A host asks again for what it saw change, and for what it is told is stale.
      for (const file of [...session.stale(), ...[...touched, ...edited].map(project.at)]) {
        held.set(file, session.hashOf(file));
      }

      const clean = withSession(project, stateOf);
      const story = `step ${index}: ${JSON.stringify(edits)}`;
      expect(stateOf(session), story).toEqual(clean);
      for (const [file, rewrite] of Object.entries(clean.rewrites)) {
        expect(held.get(file), `${story}, ${file}`).toBe(rewrite?.hash ?? "");
      }
      states.add(JSON.stringify(clean));
    }
  });
  expect(states.size).toBeGreaterThan(STEPS.length / 2);
});

test.each(BACK_ENDS)("no half-typed file makes TypeScript %i's session throw", (ts) => {
  const project = createProject(FILES, { ts, compilerOptions: { lib: ["es5"] } });
  withSession(project, (session) => {
    const whole = stateOf(session);
    for (const [{ file, at }] of draw(step, 60)) {
      for (const action of ["rewrite", at % 2 ? "cut" : "drop"]) edit(project, { file, action, at });
      const name = `src/${file}`;
      session.update([project.at(name)]);
      expect(() => stateOf(session), project.read(name)).not.toThrow();
      project.write({ [name]: FILES[name] });
      session.update([project.at(name)]);
    }
    expect(stateOf(session)).toEqual(whole);
  });
});
