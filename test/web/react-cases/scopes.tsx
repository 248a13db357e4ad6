import { deepEqual, equal, match, ok } from "node:assert/strict";
import { type Scope, stop } from "prewire";
import { ScopeProvider, useService } from "prewire/react";
import * as React from "react";
import { cases, createContainer, createGate, createStage, labelled, log, Reader, until } from "./stage.js";

const { Activity, Suspense } = React;
const scoped = (label: string, children: React.ReactNode = <Reader />) => (
  <ScopeProvider setup={labelled(label)}>{children}</ScopeProvider>
);
const count = (line: string) => log.filter((each) => each === line).length;

cases["a subtree has one scope, which outlives its effects"] = async () => {
  for (const isStrict of [true, false]) {
    const { show } = createStage({ isStrict });
    equal(await show(scoped("a")), "a");
    equal(await show(scoped("ignored")), "a");
    deepEqual(log.splice(0), ["open a"]);
    await show(null);
    deepEqual(log.splice(0), ["close a"]);
  }
};

cases["a new container gives new scopes, and inner ones close first"] = async () => {
  const { show } = createStage();
  await show(scoped("a", scoped("b")));
  equal(await show(scoped("c", scoped("d")), createContainer()), "d");
  await show(null);
  deepEqual(log, ["open a", "open b", "open c", "open d", "close b", "close a", "close d", "close c"]);
};

cases["a suspended child keeps the old scope until its effects let go"] = async () => {
  const { show, element } = createStage();
  const { Wait, open } = createGate();
  await show(
    scoped(
      "a",
      <Suspense>
        <Reader />
      </Suspense>,
    ),
  );
  await show(
    scoped(
      "b",
      <Suspense>
        <Reader>
          <Wait />
        </Reader>
      </Suspense>,
    ),
    createContainer(),
  );
  open();
  await until(() => element.textContent === "b" && count("close a"));
  deepEqual(log, ["open a", "open b", "close a"]);
};

cases["a scope closes if it unmounts while suspended"] = async () => {
  const { show } = createStage();
  const { Wait } = createGate();
  await show(<Suspense>{scoped("a")}</Suspense>);
  await show(<Suspense>{scoped("a", <Wait />)}</Suspense>);
  deepEqual(log, ["open a"]);
  await show(null);
  deepEqual(log, ["open a", "close a"]);
};

cases["the scopes of dropped renders close when they are collected"] = async () => {
  const { show, element } = createStage();
  const { Wait, open } = createGate();
  await show(
    <Suspense>
      {scoped(
        "a",
        <Reader>
          <Wait />
        </Reader>,
      )}
    </Suspense>,
  );
  open();
  await until(() => element.textContent === "a");
  ok(count("open a") > 1);
  await until(() => {
    gc!();
    return count("close a") === count("open a") - 1;
  });
  await show(<Suspense>{scoped("a")}</Suspense>);
  await show(null);
  equal(count("close a"), count("open a"));
  equal(count("used closed a"), 0);
};

cases["the scopes of dropped renders close with their parent"] = async () => {
  const { show } = createStage();
  const { Wait } = createGate();
  await show(scoped("outer", <Suspense>{scoped("a", <Wait />)}</Suspense>));
  await show(null);
  ok(count("open a"));
  equal(count("close a"), count("open a"));
  equal(log.at(-1), "close outer");
};

cases["a container closes open scopes before its own services"] = async () => {
  class Pool {
    dispose() {
      log.push("close pool");
    }
  }
  const UsesPool = () => useService<Pool>() && null;
  for (const way of ["dispose", "stop"]) {
    const { show, container } = createStage();
    container.registerSingleton<Pool>();
    await show(scoped("a", <UsesPool />));
    await (way === "stop" ? stop(container) : container.dispose());
    await show(null);
    deepEqual(log.splice(0), ["open a", "close a", "close pool"]);
  }
};

cases["a hidden Activity keeps its scope"] = async () => {
  if (!Activity) return match(React.version, /^(18|19\.[01])\./);
  const { show } = createStage();
  await show(<Activity mode="hidden">{scoped("a")}</Activity>);
  await until(() => log.length);
  for (const mode of ["visible", "hidden", "visible", "hidden"] as const) {
    await show(<Activity mode={mode}>{scoped("a")}</Activity>);
    deepEqual(log, ["open a"]);
  }
  await show(null);
  deepEqual(log, ["open a", "close a"]);
};

cases["a failing cleanup is reported once"] = async () => {
  const { show } = createStage();
  const reports: AggregateError[] = [];
  console.error = (_, error) => reports.push(error);
  class Leaky {
    dispose() {
      throw "stuck";
    }
  }
  const setup = (scope: Scope) => scope.registerScoped<Leaky>().get<Leaky>();
  await show(scoped("a", <ScopeProvider setup={setup} />));
  equal(await show("next"), "next");
  deepEqual(
    reports.map(({ errors }) => errors),
    [["stuck"]],
  );
  deepEqual(log, ["open a", "close a"]);
};

cases["a setup that throws or is async reaches the error boundary, and its scope closes"] = async () => {
  console.error = () => {};
  const throwing = (scope: Scope) => {
    labelled("a")(scope);
    throw new Error("no such order");
  };
  equal(await createStage().show(<ScopeProvider setup={throwing} />), "no such order");
  match(await createStage().show(<ScopeProvider setup={async (scope) => throwing(scope)} />), /returned a promise/);
  ok(count("open a"));
  equal(count("close a"), count("open a"));
};
