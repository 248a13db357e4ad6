import { createWebpackPlugin } from "unplugin";
import { createHost } from "./bundlers/host.js";
import type { PluginOptions } from "./bundlers/options.js";
import { webpackHooks } from "./bundlers/webpack.js";

export type { PluginOptions };

/**
 * @example
 * import prewire from "prewire/webpack";
 * export default { plugins: [prewire()] };
 */
export default function prewire(options?: PluginOptions): { apply(compiler: any): void } {
  return createWebpackPlugin(() => webpackHooks(createHost(options)))();
}
