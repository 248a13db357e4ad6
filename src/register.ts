/**
 * @example
 * node --import prewire/register src/main.ts
 */
import { hookNode } from "./runners/node.js";

hookNode();
