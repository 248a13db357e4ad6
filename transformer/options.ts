/** What users set in the tsconfig `plugins` entry, or on a bundler plugin. */
export interface Options {
  /** What a fault in the graph does to the build. Default: `"error"`. */
  graph?: "error" | "warn" | "off";
  /** `"lazy"` breaks each loop of dependencies with a proxy. Default: `"error"`. */
  cycles?: "error" | "lazy";
}
