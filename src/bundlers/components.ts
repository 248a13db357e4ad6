import type { UnpluginOptions } from "unplugin";
import { relative } from "../../transformer/paths.js";
import { NAME } from "./host.js";

const LIKELY_CALL = /\.(get|has)<.+>\(\)|\.register(Singleton|Scoped|Transient|Instance|Alias)</;

/** TypeScript cannot read a component's script block, so a call there is only guessed at, and gets only a warning. */
export function componentWarning(): UnpluginOptions {
  return {
    name: `${NAME}:components`,
    enforce: "pre",
    transform: {
      filter: { id: /\.(vue|svelte|astro)$/, code: LIKELY_CALL },
      handler(code, id) {
        const line = code.slice(0, code.search(LIKELY_CALL)).split("\n").length;
        this.warn(
          `${relative(process.cwd(), id)}:${line} warning prewire/config: If this is a container call it will throw ` +
            "not-compiled, as prewire cannot read a component's types.\n  Fix: make the call in a .ts file, and import that.",
        );
        return null;
      },
    },
  };
}
