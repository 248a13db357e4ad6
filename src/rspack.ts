import { createRspackPlugin } from "unplugin";
import { createHost } from "./bundlers/host.js";
import type { PluginOptions } from "./bundlers/options.js";
import { webpackHooks } from "./bundlers/webpack.js";

export type { PluginOptions };

/**
 * @example
 * import prewire from "prewire/rspack";
 * export default { plugins: [prewire()] };
 */
export default function prewire(options?: PluginOptions): { apply(compiler: any): void } {
  return createRspackPlugin(() => webpackHooks(createHost(options)))();
}
