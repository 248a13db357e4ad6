import { deepEqual, equal, match, ok } from "node:assert/strict";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import type { DIContainer } from "prewire";
import { ContainerProvider, ScopeProvider, useService } from "prewire/react";
import { type ReactNode, StrictMode, Suspense } from "react";
import { hydrateRoot } from "react-dom/client";
import { renderToPipeableStream, renderToString } from "react-dom/server";
import { cases, createContainer, createGate, Done, labelled, log, type Session, until } from "./stage.js";

const Heading = () => <p>{useService<Session>().label}</p>;
const page = (container: DIContainer, label: string, children: ReactNode) => (
  <StrictMode>
    <ContainerProvider container={container}>
      <ScopeProvider setup={labelled(label)}>{children}</ScopeProvider>
    </ContainerProvider>
  </StrictMode>
);

cases["a server's scopes close with the request's, and its HTML hydrates"] = async () => {
  const request = createContainer().createScope();
  const element = document.createElement("div");
  element.innerHTML = renderToString(page(request, "a", [<Heading key="heading" />]));
  await request.dispose();
  deepEqual(log.splice(0), ["open a", "close a"]);

  const paragraph = element.firstChild;
  let isDone = false;
  const children = [<Heading key="heading" />, <Done key="done" then={() => void (isDone = true)} />];
  const root = hydrateRoot(element, page(createContainer(), "a", children));
  await until(() => isDone);
  ok(paragraph && element.firstChild === paragraph);
  root.unmount();
  await until(() => log.length > 1);
  deepEqual(log, ["open a", "close a"]);
};

cases["streams that overlap each keep their own scope"] = async () => {
  const container = createContainer();
  const { Wait, open } = createGate();
  const responses = ["a", "b"].map(async (label) => {
    await using request = container.createScope();
    const Late = () => Wait() ?? <Heading />;
    const body = new PassThrough();
    const content = (
      <main>
        <Suspense fallback="waiting">
          <Late />
        </Suspense>
      </main>
    );
    const stream = renderToPipeableStream(page(request, label, content), { onShellReady: () => stream.pipe(body) });
    return await text(body);
  });
  await until(() => log.length === 2);
  gc!();
  await until(() => true);
  equal(log.length, 2);
  open();
  const [first, second] = await Promise.all(responses);
  match(first, /waiting[^]*<p>a<\/p>/);
  match(second, /waiting[^]*<p>b<\/p>/);
  deepEqual(log, ["open a", "open b", "close a", "close b"]);
};
