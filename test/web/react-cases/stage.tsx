// Services that record their lives, and a root under React's own scheduler: `act` would hide the gaps between phases.
import { setImmediate } from "node:timers/promises";
import { DIContainer, type Scope } from "prewire";
import { ContainerProvider, useService } from "prewire/react";
import { Component, Fragment, type ReactNode, StrictMode, useEffect, useLayoutEffect } from "react";
import { createRoot } from "react-dom/client";

export const log: string[] = [];
export const cases: Record<string, () => Promise<void>> = {};

export type Label = string;
export class Pen {}
export class Session {
  isOpen = true;
  constructor(readonly label: Label) {
    log.push(`open ${label}`);
  }
  dispose() {
    this.isOpen = false;
    log.push(`close ${this.label}`);
  }
}

export const createContainer = () => new DIContainer().registerScoped<Session>().registerTransient<Pen>();
export const labelled = (label: string) => (scope: Scope) => scope.registerInstance<Label>(label).get<Session>();

export function Reader({ children }: { children?: ReactNode }) {
  const session = useService<Session>();
  const check = () => void (session.isOpen || log.push(`used closed ${session.label}`));
  const effect = () => {
    check();
    return check;
  };
  check();
  useLayoutEffect(effect);
  useEffect(effect);
  return (
    <p>
      {session.label}
      {children}
    </p>
  );
}

export class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  state: { error?: Error } = {};
  static getDerivedStateFromError = (error: Error) => ({ error });
  render() {
    return this.state.error?.message ?? this.props.children;
  }
}

/** `Wait` suspends until `open` is called. */
export function createGate() {
  let isOpen = false;
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve)).then(() => (isOpen = true));
  function Wait() {
    if (!isOpen) throw opened;
    return null;
  }
  return { Wait, open };
}

export async function until(isDone: () => unknown) {
  for (const limit = Date.now() + 20_000; !isDone(); await setImmediate()) {
    if (Date.now() > limit) throw new Error(`Never came true: ${isDone}\n${log}`);
  }
  await setImmediate();
}

export function Done({ then }: { then(): void }) {
  useEffect(() => then());
  return null;
}

export function createStage({ isStrict = true } = {}) {
  const element = document.createElement("div");
  const root = createRoot(element);
  const container = createContainer();
  const Mode = isStrict ? StrictMode : Fragment;
  async function show(node: ReactNode, provided: DIContainer | null = container) {
    let isDone = false;
    root.render(
      <Mode>
        <Boundary>{provided ? <ContainerProvider container={provided}>{node}</ContainerProvider> : node}</Boundary>
        <Done then={() => void (isDone = true)} />
      </Mode>,
    );
    await until(() => isDone);
    return element.textContent;
  }
  return { element, container, show };
}
