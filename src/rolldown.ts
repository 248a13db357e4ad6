import { createRolldownPlugin } from "unplugin";
import { componentWarning } from "./bundlers/components.js";
import { createHost } from "./bundlers/host.js";
import type { PluginOptions } from "./bundlers/options.js";
import { rollupHooks } from "./bundlers/rollup.js";

export type { PluginOptions };

/**
 * @example
 * import prewire from "prewire/rolldown";
 * export default { plugins: [prewire()] };
 */
export default function prewire(options?: PluginOptions): { name: string }[] {
  return createRolldownPlugin(() => [rollupHooks(createHost(options)), componentWarning()])() as { name: string }[];
}
