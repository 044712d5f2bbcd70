import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{lib,kernel,notebooks}/**/*.test.ts"],
    expect: { poll: { timeout: 20_000 } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
