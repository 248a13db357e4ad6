import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { documented, run, SOON, start } from "../runners/support.ts";
import { createProject, root } from "../support/project.ts";
import { applyEdit, SHARED_EDITS, SHARED_FAULTS, SHARED_FILES, SHARED_OUTPUT } from "../support/shared-project.ts";
import { install } from "./install.ts";

const NEXT = "node_modules/next/dist/bin/next";
// Next.js asks a registry for its latest version, and outside CI installs the packages that it misses.
const OFFLINE = { CI: "1", NODE_OPTIONS: "--require=./offline.cjs" };
const withoutExtensions = (files) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll('.js"', '"')]));
const edit = (project, change) => applyEdit(project, { ...change, files: withoutExtensions(change.files) });

const FILES = {
  ...withoutExtensions(SHARED_FILES),
  "next.config.mjs": documented("next.config.mjs")["next.config.mjs"].replace(
    "default {",
    "$& typescript: { ignoreBuildErrors: true }, experimental: { cpus: 1 }, ",
  ),
  "offline.cjs": 'globalThis.fetch = async () => { throw new Error("offline"); };',
  "src/app/layout.tsx":
    "export default function Layout(props: any) { return <html><body>{props.children}</body></html>; }",
  "src/app/page.tsx": `import { line } from "../main"; import { Client } from "./client";
export default function Page() { return <><p>{line}</p><Client /></>; }`,
  "src/app/client.tsx": `"use client";
import { DIContainer } from "prewire";
import type { Banner } from "../banner";
import type { Greeting, Mark } from "../ports";
const container = new DIContainer().registerInstance<Greeting>("client").registerInstance<Mark>("?").registerSingleton<Banner>();
export function Client() { return <i>{container.get<Banner>().text}</i>; }`,
};

function create(ts) {
  const modules = install("next@16.5", "react@19", "react-dom@19", "@types/react@19", "@types/node@22");
  const compilerOptions = { module: "esnext", moduleResolution: "bundler", jsx: "react-jsx", lib: ["es2022", "dom"] };
  const project = createProject(FILES, { ts, compilerOptions });
  // Turbopack follows no link out of the project, so what it bundles is copied in.
  for (const name of fs
    .readdirSync(modules, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())) {
    const file = path.join(name.parentPath, name.name);
    const copy = project.at(`node_modules/${path.relative(modules, file)}`);
    fs.mkdirSync(path.dirname(copy), { recursive: true });
    fs.linkSync(file, copy);
  }
  fs.unlinkSync(project.at("node_modules/prewire"));
  for (const name of ["package.json", "dist"]) {
    fs.cpSync(path.join(root, name), project.at(`node_modules/prewire/${name}`), { recursive: true });
  }
  project.link("prewire/node_modules", path.join(root, "node_modules"));
  return project;
}

describe.each([
  ["--turbopack", 7],
  ["--webpack", 6],
])("next %s on TypeScript %i", (bundler, ts) => {
  test("builds server and client components, and is never stale from its cache", async () => {
    const project = create(ts);
    const build = () => run(project, process.execPath, [NEXT, "build", bundler], OFFLINE);
    const built = async () => {
      const { code, output } = await build();
      expect(code, output).toBe(0);
      return project.read(".next/server/app/index.html");
    };
    expect(await built()).toContain(`<p>${SHARED_OUTPUT}</p><i>client</i>`);
    for (const change of SHARED_EDITS) edit(project, change);
    expect(await built()).toContain("<p>!2</p><i>client?</i>");
    edit(project, { files: SHARED_FAULTS });
    expect(await build()).toEqual({ code: 1, output: expect.stringContaining("src/faults.ts:3:") });
  });

  test("follows edits in development", async () => {
    const project = create(ts);
    const server = start(project, process.execPath, [NEXT, "dev", bundler, "-H", "127.0.0.1", "-p", "0"], OFFLINE);
    await expect.poll(() => server.output, SOON).toContain("Ready");
    const page = async () => (await fetch(server.output.match(/http:\/\/127\.0\.0\.1:\d+/)[0])).text();
    await expect.poll(page, SOON).toContain(`<p>${SHARED_OUTPUT}</p><i>client</i>`);
    edit(project, { files: SHARED_FAULTS });
    await expect.poll(page, SOON).toContain("src/faults.ts:3:");
    project.remove("src/faults.ts");
    for (const change of SHARED_EDITS) {
      edit(project, change);
      await expect.poll(page, SOON).toContain(`<p>${change.output}</p>`);
    }
  });
});
