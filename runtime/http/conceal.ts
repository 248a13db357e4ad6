export const isWiringFault = (error: unknown): boolean => error instanceof Error && error.name === "DIError";

/** Error handlers send `message` or `stack` to the client, so a `DIError` is logged and travels on as a `cause`. */
export function conceal(error: unknown): unknown {
  if (!isWiringFault(error)) return error;
  console.error(error);
  const nameless = new Error("Internal Server Error", { cause: error });
  // The frames of a stack name classes too.
  nameless.stack = String(nameless);
  return nameless;
}
