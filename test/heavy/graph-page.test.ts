// Each format is read by what its users read it with: Chromium, Mermaid and Graphviz.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { layered, ODD, ODD_NAMES, programOf, SHOP } from "../commands/graph-programs.ts";
import { createProject } from "../support/project.ts";
import { launchBrowser } from "./browser.ts";
import { install } from "./install.ts";

const small = createProject({ ...SHOP, ...ODD });
const readers = () => install("mermaid@11", "@viz-js/viz@3");
const hasOddNames = expect.arrayContaining(ODD_NAMES);

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** `surprises` gets the page's errors, and its requests for anything but itself. */
async function open(project, file) {
  expect(await project.prewire("graph", "--out", file)).toMatchObject({ code: 0 });
  const url = pathToFileURL(project.at(file)).href;
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
  const surprises = [];
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("request", (request) => request.url() === url || surprises.push(request.url()));
  await page.goto(url);
  return { page, surprises };
}

test.each(["graph.svg", "graph.html"])("names stay text in %s, inside their boxes", async (file) => {
  const { page, surprises } = await open(small, file);
  const nodes = await page.evaluate(() =>
    [...document.querySelectorAll(".node")].map((node) => ({
      name: node.querySelector("title").textContent.split("\n")[0],
      fits: node.getBBox().width === node.querySelector("rect").getBBox().width,
    })),
  );
  expect(nodes.map(({ name }) => name)).toEqual(hasOddNames);
  expect(nodes.filter(({ fits }) => !fits)).toEqual([]);
  expect(await page.evaluate(() => document.querySelectorAll("b, parsererror").length)).toBe(0);
  expect(surprises).toEqual([]);
});

test("names stay text in Mermaid", async () => {
  const { stdout } = await small.prewire("graph", "--format", "mermaid");
  const page = await browser.newPage({ offline: true });
  await page.addScriptTag({ path: path.join(readers(), "mermaid/dist/mermaid.min.js") });
  await page.evaluate(async (text) => {
    document.body.innerHTML = (await mermaid.render("graph", text)).svg;
  }, stdout);
  const labels = await page.locator(".nodeLabel").allInnerTexts();
  expect(labels.map((label) => label.split("\n")[0].trim())).toEqual(hasOddNames);
});

test("names stay text in Graphviz", async () => {
  const { stdout } = await small.prewire("graph", "--format", "dot");
  const graphviz = await createRequire(path.join(readers(), "index.js"))("@viz-js/viz").instance();
  const page = await browser.newPage({ offline: true });
  await page.setContent(graphviz.renderString(stdout, { format: "svg" }));
  expect(await page.locator(".node text").allTextContents()).toEqual(hasOddNames);
});

test("200 services can be searched, followed, zoomed and moved", async () => {
  const { page, surprises } = await open(createProject({ "src/main.ts": programOf(200, layered) }), "graph.html");
  const boxOf = () => page.locator(".chosen").boundingBox();
  await page.fill("#search", "service13");
  expect(await page.locator(".node:not(.dim)").count()).toBe(11);
  await page.fill("#search", "Service130");
  await page.press("#search", "Enter");
  const found = await boxOf();
  expect(found.height).toBeGreaterThan(50);
  expect(await page.locator("#panel h2").allTextContents()).toEqual(["Service130", "Needs (2)", "Needed by (2)"]);

  await page.mouse.move(500, 400);
  await page.mouse.down();
  await page.mouse.move(600, 450, { steps: 5 });
  await page.mouse.up();
  expect((await boxOf()).x).toBeCloseTo(found.x + 100, 0);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await boxOf()).width).toBeGreaterThan(found.width * 1.2);

  await page.click("#panel button");
  expect(await page.locator(".chosen .line0").textContent()).toBe("Service100");
  await page.keyboard.press("Escape");
  await page.click("#fit");
  await page.click("#n5");
  expect(await page.locator("#panel h2").first().textContent()).toBe("Service5");
  expect(surprises).toEqual([]);
});

test("a chain of 10,000 services is listed, and drawn only in part", async () => {
  const chain = createProject({ "src/main.ts": programOf(10_000, (number) => (number ? [number - 1] : [])) });
  const textOf = async (...args) => (await chain.prewire("graph", ...args)).stdout;
  expect(JSON.parse(await textOf("--format", "json", "--root", "Service9999")).edges).toHaveLength(9999);
  for (const format of ["dot", "mermaid"])
    expect((await textOf("--format", format)).match(/-> n/g)).toHaveLength(10_000);
  expect(await chain.prewire("graph")).toMatchObject({ code: 1, stderr: expect.stringContaining("--root") });
  expect((await textOf("--root", "Service999")).match(/class="node /g)).toHaveLength(1000);
});
