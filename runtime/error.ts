type Code = "missing" | "circular" | "no-scope" | "disposed" | "async" | "sealed" | "too-deep" | "not-compiled";

/**
 * A fault in the wiring. What a constructor or factory throws is never wrapped in one.
 *
 * @example
 * if (error instanceof DIError && error.code === "missing") console.error(error.path.at(-1));
 */
export class DIError extends Error {
  override name = "DIError";
  declare readonly code: Code;
  /** From the service asked for to the one at fault. Each entry contains its type's name. */
  declare readonly path: readonly string[];

  /** @internal */
  constructor(code: Code, path: string[]) {
    super(code + ": " + (path.join(" > ") || "run npx prewire init"));
    this.code = code;
    this.path = path;
  }
}
