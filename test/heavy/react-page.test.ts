// examples/react-page in a real browser, and the adapter's cases under the older Reacts.
import fs from "node:fs";
import path from "node:path";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { createProject, root } from "../support/project.ts";
import { testReact } from "../web/react-suite.ts";
import { launchBrowser } from "./browser.ts";
import { install } from "./install.ts";

const LOOPBACK = { host: "127.0.0.1", port: 0 };

describe("the example", () => {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  function copyExample(mode) {
    vi.stubEnv("NODE_ENV", mode);
    onTestFinished(() => vi.unstubAllEnvs());
    const packages = ["react", "react-dom", "@types/react", "@types/react-dom", "@vitejs/plugin-react", "vite"];
    const project = createProject({}, { packages });
    project.remove("src");
    for (const name of ["src", "index.html", "package.json", "tsconfig.json", "vite.config.js"]) {
      fs.cpSync(path.join(root, "examples/react-page", name), project.at(name), { recursive: true });
    }
    return project;
  }

  /** Leaves one receipt, and a tea on the second table's bill. */
  async function clickThrough(server) {
    const page = await browser.newPage();
    onTestFinished(async () => {
      await page.close();
      await server.close();
    });
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    const click = (name) => page.getByRole("button", { name, exact: true }).click();
    const shows = (selector, ...texts) =>
      expect.poll(() => page.locator(selector).allTextContents(), { timeout: 30_000 }).toEqual(texts);

    await page.goto(server.resolvedUrls.local[0]);
    await click("Coffee");
    await click("Cake");
    await shows("output", "€6.50");
    await shows("li");
    await click("Corner");
    await shows("h2", "Order for Corner", "Receipts");
    await shows("li", "Window paid €6.50");
    await click("Tea");
    await shows("output", "€2.00");
    return { page, errors, click, shows };
  }

  test("works when built", async () => {
    const project = copyExample("production");
    expect(await project.node("node_modules/typescript/bin/tsc")).toMatchObject({ code: 0, output: "" });
    await build({ root: project.folder, logLevel: "warn" });
    const { page, errors } = await clickThrough(await preview({ root: project.folder, preview: LOOPBACK }));
    if (process.env.PREWIRE_SCREENSHOT) await page.screenshot({ path: process.env.PREWIRE_SCREENSHOT });
    expect(errors).toEqual([]);
  });

  test("keeps its scope through Fast Refresh, until the container is edited", async () => {
    const project = copyExample("development");
    const server = await createServer({ root: project.folder, logLevel: "warn", server: LOOPBACK });
    const { errors, click, shows } = await clickThrough(await server.listen());
    const edit = (file, from, to) => project.write({ [file]: project.read(file).replace(from, to) });

    edit("src/order.tsx", "Order for", "Bill for");
    await shows("h2", "Bill for Corner", "Receipts");
    edit("src/receipts.tsx", ">Receipts<", ">Paid<");
    await shows("h2", "Bill for Corner", "Paid");
    edit("src/app.tsx", "Café orders", "Bistro");
    await shows("h1", "Bistro");
    await click("Tea");
    await shows("output", "€4.00");
    await shows("li", "Window paid €6.50");

    edit("src/container.ts", "Cake", "Pie");
    await click("Pie");
    await shows("h2", "Bill for Corner", "Paid");
    await click("Terrace");
    await shows("li", "Corner paid €4.00");

    edit("src/app.tsx", /Bistro([^]*<TableName>)\(table\)/, "Diner$1(table.toUpperCase())");
    await shows("h1", "Diner");
    await shows("h2", "Bill for Terrace", "Paid");
    await click("Window");
    await shows("h2", "Bill for WINDOW", "Paid");
    expect(errors).toEqual([]);
  });
});

describe.each(["18.3", "19.0"])("React %s", (version) => {
  testReact(install(`react@${version}`, `react-dom@${version}`));
});
