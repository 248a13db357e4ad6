export { autowire } from "./autowire.js";
export { DIContainer, type Scope } from "./container.js";
export { DIError } from "./error.js";
export type { Lazy, Token } from "./token.js";
export { tokenOf } from "./token-of.js";
