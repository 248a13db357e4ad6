import { defineConfig } from "vitest/config";

// Tests that install large hosts on demand, need a browser, or take long.
export default defineConfig({
  test: { include: ["test/heavy/**/*.test.ts"], testTimeout: 900_000, hookTimeout: 900_000, fileParallelism: false },
});
