// Plain Express handlers and GraphQL resolvers, whose errors reach the client without passing an adapter.
import express from "express";
import { buildSchema, graphql } from "graphql";
import { getAsync } from "prewire";
import { injectServices, useScope } from "prewire/express";
import { withScope } from "prewire/fetch";
import { beforeAll, expect, test } from "vitest";
import { buildServices, listen, silenceErrors } from "./servers-support.ts";

let services;
beforeAll(async () => {
  services = await buildServices();
});

const WAYS = {
  getAsync: (scope) => getAsync(scope, services.tokens.secret),
  "getAsync, after it has waited": (scope) => getAsync(scope, services.tokens.waiter),
  "Lazy<T>": (scope) => scope.get(services.tokens.holder).later.secret,
  "() => T": (scope) => scope.get(services.tokens.holder).make(),
  "a scope of the request's scope": (scope) => scope.createScope().get(services.tokens.secret),
};

test.each(Object.entries(WAYS))("the names in a fault from %s go to the log, once", async (_name, ask) => {
  const logged = silenceErrors();
  const app = express()
    .use(injectServices(services.create(), (scope) => services.open(scope, "a")))
    .get("/", (req) => ask(useScope(req)))
    .use((error, _req, res, _next) => res.send(error.stack));
  expect(await (await fetch(await listen(app))).text()).toBe("Error: Internal Server Error");

  const handler = withScope(services.create(), async (scope) => {
    services.open(scope, "a");
    const schema = buildSchema("type Query { a: String }");
    return Response.json(await graphql({ schema, rootValue: { a: () => ask(scope) }, source: "{ a }" }));
  });
  const { errors } = await (await handler(new Request("http://127.0.0.1/"))).json();
  expect(errors.map(({ message }) => message)).toEqual(["Internal Server Error"]);
  expect(logged.mock.calls.map(([error]) => error.message)).toEqual(Array(2).fill(expect.stringContaining("ISecret")));
});

test("outside a request, the same faults keep their names", async () => {
  const scope = services.create().createScope();
  services.open(scope, "a");
  for (const ask of Object.values(WAYS))
    await expect(async () => ask(scope)).rejects.toMatchObject({ code: "missing" });
});
