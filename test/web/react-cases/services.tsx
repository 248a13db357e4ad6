import { deepEqual, equal, match, notEqual } from "node:assert/strict";
import { ContainerProvider, ScopeProvider, useService, withServices } from "prewire/react";
import { cases, createContainer, createStage, Pen, Reader } from "./stage.js";

interface IUsers {
  names: string;
}
interface IAudit {
  note: string;
}
const List = (props: { title: string; users: IUsers; audit?: IAudit }) =>
  `${props.title}:${props.users.names}:${props.audit?.note ?? "-"}`;

cases["a component keeps its transients and shapes until the container changes"] = async () => {
  const { show } = createStage();
  const seen: Record<string, unknown[]> = {};
  function Writer({ name }: { name: string }) {
    seen[name] = [useService<Pen>(), useService<Pen>(), useService<Pen[]>(), useService<() => Pen>()];
    return null;
  }
  const writers = () => ["one", "two"].map((name) => <Writer key={name} name={name} />);
  await show(writers());
  const first = [...seen.one, ...seen.two];
  const same = () => [...seen.one, ...seen.two].filter((service, index) => service === first[index]).length;
  equal(new Set(first).size, 8);
  await show(writers());
  equal(same(), 8);
  await show(writers(), createContainer());
  equal(same(), 0);
};

cases["withServices resolves only the props that are not passed"] = async () => {
  const { show, container } = createStage();
  let built = 0;
  container.registerTransient<IUsers>(() => ({ names: `built ${++built}` }));
  const Users = withServices<{ users: IUsers; audit?: IAudit }>()(List);
  equal(Users.displayName, "withServices(List)");
  equal(await show(<Users title="a" users={{ names: "passed" }} />), "a:passed:-");
  equal(built, 0);
  const text = await show(<Users title="b" users={undefined} />);
  match(text, /^b:built \d:-$/);
  equal(await show(<Users title="b" audit={{ note: "noted" }} />), text.replace("-", "noted"));
  equal(await show(<Users title="c" users={{ names: "x" }} audit={{ note: "y" }} />, null), "c:x:y");
};

cases["withServices takes a named type, a registered object type, and one transient twice"] = async () => {
  const { show, container } = createStage();
  interface Deps {
    users: IUsers;
  }
  container.registerInstance<IUsers>({ names: "ann" }).registerTransient<Deps>();
  const Named = withServices<Deps>()(List);
  equal(await show(<Named title="a" />), "a:ann:-");
  equal(await show(<Named title="a" users={{ names: "bo" }} />), "a:bo:-");

  container.registerInstance<{ users: IUsers; title: string }>({ users: { names: "cy" }, title: "whole" });
  const Whole = withServices<{ users: IUsers; title: string }>()(List);
  equal(await show(<Whole />), "whole:cy:-");

  let pens: Pen[] = [];
  const Pair = withServices<{ left: Pen; right: Pen }>()(({ left, right }) => {
    pens = [left, right];
    return null;
  });
  await show(<Pair />);
  deepEqual(pens, [new Pen(), new Pen()]);
  notEqual(pens[0], pens[1]);
};

cases["a missing provider says what to add"] = async () => {
  console.error = () => {};
  const Users = withServices<{ users: IUsers }>()(List);
  const error = (node: React.ReactNode) => createStage().show(node, null);
  match(await error(<Reader />), /^useService<Session.* Render it inside <ContainerProvider container=/);
  match(await error(<Users title="a" />), /^withServices\(List\) has no container/);
  match(await error(<ScopeProvider />), /^<ScopeProvider> has no container/);
  match(await error(<ContainerProvider container={undefined!} />), /needs a DIContainer/);
};
