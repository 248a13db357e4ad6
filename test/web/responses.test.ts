// Hono and Fetch handlers where there is only a Request and a Response, as on an edge runtime.
import v8 from "node:v8";
import vm from "node:vm";
import { build } from "esbuild";
import { Hono } from "hono";
import { getAsync } from "prewire";
import { currentScope } from "prewire/async-context";
import { withScope } from "prewire/fetch";
import { action, injectServices, useScope, useService } from "prewire/hono";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { root } from "../support/project.ts";
import { buildServices, silenceErrors, until } from "./servers-support.ts";

let services;
beforeAll(async () => {
  services = await buildServices();
});

const turn = () => new Promise((resolve) => setTimeout(resolve));
const ADAPTERS = {
  Fetch: (setup, handle) => withScope(services.create(), (scope) => (setup(scope), handle())),
  Hono: (setup, handle) => new Hono().use(injectServices(services.create(), setup)).all("/", handle).fetch,
};

describe.each(Object.entries(ADAPTERS))("%s", (_name, adapt) => {
  async function call(handle, init, ...rest) {
    let session;
    const handler = adapt((scope) => (session = services.open(scope, "a")), handle);
    const response = await handler(new Request("http://localhost/", init), ...rest);
    await turn();
    return { response, session };
  }
  async function callStream(init, ...rest) {
    let source;
    const cancel = vi.fn();
    const headers = [
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ];
    const body = new ReadableStream({ start: (controller) => void (source = controller), cancel });
    const called = await call(() => new Response(body, { status: 201, statusText: "Made", headers }), init, ...rest);
    expect(called.response).toMatchObject({ status: 201, statusText: "Made" });
    expect([...called.response.headers]).toEqual(headers);
    return { ...called, source, cancel };
  }

  test.each([
    ["text", () => new Response("text"), "text"],
    ["bytes", () => new Response(new Uint8Array(1 << 20).fill(97)), "a".repeat(1 << 20)],
    ["an empty text", () => new Response(""), ""],
    ["204", () => new Response(null, { status: 204 }), ""],
    ["304", () => new Response(null, { status: 304 }), ""],
    ["immutable headers", () => Response.redirect("http://localhost/next"), ""],
    ["101", () => Object.defineProperty(new Response(), "status", { value: 101 }), ""],
  ])("passes on %s untouched", async (_kind, make, text) => {
    const made = make();
    const { response, session } = await call(() => made);
    expect(response).toBe(made);
    expect(session.disposals).toBe(1);
    expect(await response.text()).toBe(text);
  });

  test("a body that another response has taken over survives garbage collection", async () => {
    v8.setFlagsFromString("--expose-gc");
    const taken = await call(() => new Response("kept")).then(({ response }) => new Response(response.body));
    for (let round = 0; round < 3; round++) await turn().then(() => vm.runInNewContext("gc")());
    expect(await taken.text()).toBe("kept");
  });

  test("a stream keeps the scope until its last chunk, and waitUntil until the cleanup is done", async () => {
    const context = { waitUntil: vi.fn() };
    const { response, session, source } = await callStream({}, {}, context);
    let cleaned = false;
    session.cleanup = () => turn().then(() => (cleaned = true));
    const reading = response.text();
    source.enqueue(new TextEncoder().encode("chunk"));
    await turn();
    expect(session.disposals).toBe(0);
    source.close();
    expect(await reading).toBe("chunk");
    await context.waitUntil.mock.calls[0][0];
    expect({ cleaned, disposals: session.disposals }).toEqual({ cleaned: true, disposals: 1 });
  });

  test("a body in memory may have several chunks, and an endless one is not read to its end", async () => {
    const start = (controller) => {
      for (const size of [1, 2, 3]) controller.enqueue(new Uint8Array(size));
      controller.close();
    };
    const made = new Response(new ReadableStream({ type: "bytes", start }));
    expect((await call(() => made)).response).toBe(made);
    const pull = vi.fn((controller) => controller.enqueue(new Uint8Array(1)));
    const { response, session } = await call(() => new Response(new ReadableStream({ type: "bytes", pull })));
    expect(pull.mock.calls.length).toBeLessThan(40);
    expect(session.disposals).toBe(0);
    await response.body.cancel();
    await until(() => expect(session.disposals).toBe(1));
  });

  test("a stream that fails fails the response", async () => {
    const { response, session, source } = await callStream();
    source.error(new Error("broken"));
    await expect(response.text()).rejects.toThrow("broken");
    await until(() => expect(session.disposals).toBe(1));
  });

  test.each(["cancel", "abort", "HEAD"])("%s cancels a stream and disposes the scope", async (how) => {
    const client = new AbortController();
    const { response, session, cancel } = await callStream({
      signal: client.signal,
      method: how === "HEAD" ? how : "GET",
    });
    if (how === "cancel") await response.body.cancel();
    if (how === "abort") client.abort();
    await until(() => expect([session.disposals, cancel.mock.calls.length]).toEqual([1, 1]));
  });
});

describe("Hono", () => {
  const answering = () => new Hono().onError((error, c) => c.text(error.message, 500));
  const textOf = async (app) => (await app.request("/")).text();

  test("says what to add when the middleware is missing", async () => {
    for (const handler of [action("run", services.tokens.controller), (c) => useScope(c)]) {
      expect(await textOf(answering().get("/", handler))).toContain("Add app.use(injectServices(container))");
    }
  });

  test("keeps the names in a handler's own getAsync from the client", async () => {
    silenceErrors();
    const app = answering().use(injectServices(services.create()));
    app.get("/", (c) => getAsync(useScope(c), services.tokens.secret));
    expect(await textOf(app)).toBe("Internal Server Error");
  });

  test("mounted again, the same container shares the scope and another has its own", async () => {
    const sessions = [];
    const [outer, inner] = [services.create(), services.create()];
    const mount = (container, id) => injectServices(container, (scope) => sessions.push(services.open(scope, id)));
    const idOf = (c) => useService(c, services.tokens.session).id;
    const app = answering()
      .use(mount(outer, "outer"), mount(outer, "again"), async (c, next) => {
        await next();
        c.header("x-after", idOf(c));
      })
      .route(
        "/",
        new Hono().use(mount(inner, "inner")).get("/", (c) => c.text(idOf(c))),
      );
    const response = await app.request("/");
    expect([await response.text(), response.headers.get("x-after")]).toEqual(["inner", "outer"]);
    await until(() => expect(sessions.map((each) => each.id + each.disposals)).toEqual(["outer1", "outer1", "inner1"]));
  });
});

test("currentScope says what to do outside runInScope", () => {
  expect(currentScope).toThrow("inside runInScope(");
});

test("the Hono and Fetch adapters import nothing but prewire", async () => {
  const entryPoints = ["hono", "fetch"].map((name) => `${root}/dist/esm/runtime/${name}.js`);
  const options = { bundle: true, write: false, outdir: "out", platform: "neutral", packages: "external" };
  const { metafile } = await build({ entryPoints, metafile: true, ...options });
  expect(Object.values(metafile.outputs).map((output) => output.imports)).toEqual([[], []]);
});
