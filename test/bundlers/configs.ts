// Each bundler's set-up as a user writes it. `build()` and `watch(onBuilt)` bundle src/main.ts to out/main.mjs.
import { createProject } from "../support/project.ts";
import { SHARED_FILES } from "../support/shared-project.ts";

const rollupLike = (name, plugins, imports = "") => `import * as bundler from "${name}"; ${imports}
const config = { input: "src/main.ts", external: ["prewire", "prewire/compiled"], plugins: [${plugins}],
  output: { file: "out/main.mjs", sourcemap: true } };
export async function build() {
  const bundle = await bundler.${name}(config);
  await bundle.write(config.output);
  await bundle.close();
}
export const watch = (onBuilt) => follow(bundler.watch(config), onBuilt);`;

const webpackLike = (name, rule, cache) => `import bundler from "${name}"; import path from "node:path";
const config = { mode: "production", optimization: { minimize: false }, target: "node20", entry: "./src/main.ts",
  devtool: "source-map", experiments: { outputModule: true }, cache: ${cache}, plugins: [plugin],
  output: { path: path.resolve("out"), filename: "main.mjs", module: true, library: { type: "module" } },
  resolve: { extensionAlias: { ".js": [".ts", ".tsx", ".js"], ".mjs": [".mts", ".mjs"], ".cjs": [".cts", ".cjs"] } },
  module: { rules: [{ test: /\\.[cm]?tsx?$/, ${rule} }] } };
const errorOf = (error, stats) => error ?? (stats.hasErrors() ? stats.toString("errors-only") : undefined);
export const build = () => new Promise((done, fail) => bundler(config, (error, stats) => {
  if (stats?.hasWarnings()) console.warn(stats.toString("errors-warnings"));
  errorOf(error, stats) ? fail(errorOf(error, stats)) : done();
}));
export function watch(onBuilt) {
  const watching = bundler(config).watch({}, (error, stats) => onBuilt(errorOf(error, stats)));
  return () => new Promise((done) => watching.close(done));
}`;

const CONFIGS = {
  vite: `import * as vite from "vite";
const config = (watch) => ({ configFile: false, logLevel: "warn", plugins: [plugin], ssr: { external: ["prewire"] },
  build: { watch, ssr: "src/main.ts", outDir: "out", sourcemap: true, rollupOptions: { output: { entryFileNames: "main.mjs" } } } });
export const build = () => vite.build(config(null));
export const watch = async (onBuilt) => follow(await vite.build(config({})), onBuilt);`,
  rollup: rollupLike("rollup", 'strip({ target: "node20" }), plugin', 'import strip from "rollup-plugin-esbuild";'),
  rolldown: rollupLike("rolldown", "plugin"),
  esbuild: `import * as esbuild from "esbuild";
const config = { entryPoints: ["src/main.ts"], outfile: "out/main.mjs", bundle: true, format: "esm", target: "node20",
  sourcemap: true, logLevel: "warning", plugins: [plugin].flat() };
export const build = () => esbuild.build(config);
export async function watch(onBuilt) {
  const last = { name: "last", setup: (build) => build.onEnd(({ errors }) => onBuilt(errors[0]?.text)) };
  const context = await esbuild.context({ ...config, logLevel: "silent", plugins: [plugin, last] });
  await context.watch();
  return () => context.dispose();
}`,
  rspack: webpackLike(
    "@rspack/core",
    'loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" }, target: "es2022" } }',
    '{ type: "persistent" }',
  ),
  webpack: webpackLike(
    "webpack",
    'loader: "esbuild-loader", options: { target: "node20" }',
    '{ type: "filesystem", cacheDirectory: path.resolve("cache") }',
  ),
};

const PACKAGES = {
  rspack: ["@rspack/core"],
  rollup: ["rollup", "rollup-plugin-esbuild"],
  webpack: ["webpack", "esbuild-loader"],
};

export function configOf(host, options = "") {
  return `import prewire from "prewire/${host}";
const plugin = prewire(${options});
function follow(watcher, onBuilt) {
  watcher.on("event", ({ code, error }) => (code === "BUNDLE_END" || code === "ERROR") && onBuilt(error));
  return () => watcher.close();
}
${CONFIGS[host]}`;
}

export function bundledProject(host, files = {}, { plugin = "", packages = [], ...settings } = {}) {
  const scripts = {
    "config.mjs": configOf(host, plugin),
    "build.mjs": `try { await (await import("./config.mjs")).build(); }
      catch (error) { if (!error.warnings) console.error(error.stack || String(error)); process.exitCode = 1; }`,
  };
  const project = createProject(
    { ...SHARED_FILES, ...scripts, ...files },
    { packages: [...(PACKAGES[host] ?? [host]), ...packages], ...settings },
  );
  const build = () => project.node("build.mjs");
  const run = async () => (await project.node("out/main.mjs")).output.trim();
  /** What the program prints, or else why it did not build. */
  async function buildAndRun() {
    const built = await build();
    return built.code === 0 ? run() : built.output;
  }
  return { ...project, build, run, buildAndRun };
}

/** Starts a Vite dev `server` that listens on no port. */
export const SERVER = `import { createServer, createServerModuleRunner } from "vite"; import prewire from "prewire/vite";
const server = await createServer({ configFile: false, logLevel: "silent", plugins: [prewire()], ssr: { external: ["prewire"] },
  optimizeDeps: { noDiscovery: true }, server: { middlewareMode: true, ws: false } });
const stop = () => server.close();`;
