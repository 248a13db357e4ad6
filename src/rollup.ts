import { createRollupPlugin } from "unplugin";
import { componentWarning } from "./bundlers/components.js";
import { createHost } from "./bundlers/host.js";
import type { PluginOptions } from "./bundlers/options.js";
import { rollupHooks } from "./bundlers/rollup.js";

export type { PluginOptions };

/**
 * @example
 * import prewire from "prewire/rollup";
 * export default { plugins: [prewire(), esbuild()] };
 */
export default function prewire(options?: PluginOptions): { name: string }[] {
  return createRollupPlugin(() => [rollupHooks(createHost(options)), componentWarning()])() as { name: string }[];
}
