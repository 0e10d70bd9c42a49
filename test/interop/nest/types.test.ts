import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import t from "tap";
import { dependency, Project, root } from "../../support/project.ts";

async function projectWith(source) {
  const schema = readFileSync(join(root, "proto/test/services/shelf.proto"));
  const project = new Project({ "proto/shelf.proto": schema, "use.ts": source });
  await project.generate();
  return project;
}

t.test("a forgotten field or rpc fails in a controller and in a client", async (t) => {
  const project = await projectWith(`
    import { Metadata } from "@grpc/grpc-js";
    import { firstValueFrom, map, type Observable, of, Subject } from "rxjs";
    import type { NestClient, NestController } from "strictproto/grpc";
    import type { Count, Item, Shelf } from "./gen/shelf.pb.js";
    type Controller = NestController<typeof Shelf>;
    declare const client: NestClient<typeof Shelf>;
    declare const item: Item;
    declare const short: Omit<Item, "stock">;
    const good: Controller = {
      putItem: (request) => ({ ...request, displayName: "a" }),
      listCopies: async (request) => of(request),
      countItems: (items) => items.pipe(map(({ stock }) => ({ total: stock.size }))),
      mirror: () => new Subject<Item>(),
    };
    export const controllers: Controller[] = [
      { ...good, putItem: async () => item },
      { ...good, putItem: () => of(item) },
      // @ts-expect-error: a field is missing
      { ...good, putItem: () => short },
      // @ts-expect-error: a field is missing in a promise
      { ...good, putItem: async () => short },
      // @ts-expect-error: a field is missing in an Observable
      { ...good, listCopies: () => of(short) },
      // @ts-expect-error: a field is missing in an operator
      { ...good, countItems: (items) => items.pipe(map(() => ({}))) },
      // @ts-expect-error: Nest would never deliver the requests
      { ...good, mirror: (items) => firstValueFrom(items).then((first) => of(first)) },
      // @ts-expect-error: a stream of requests is no single request
      { ...good, mirror: (request: Item) => of(request) },
      // @ts-expect-error: the requests are of another type
      { ...good, countItems: (counts: Observable<Count>) => counts },
    ];
    // @ts-expect-error: rpcs are missing
    export class Partial implements Controller { putItem(request: Item): Item { return request; } }
    export const reply: Promise<Item> = firstValueFrom(client.putItem(item, new Metadata(), { deadline: 1 }));
    export const total: Observable<number> = client.countItems(of(item)).pipe(map((count) => count.total));
    // @ts-expect-error: a field is missing
    client.putItem(short);
    // @ts-expect-error: a field is missing in a stream
    client.mirror(of(short));
    // @ts-expect-error: the reply has no such field
    client.listCopies(item).subscribe((copy) => copy.total);
    // @ts-expect-error: Nest would drop the options
    client.countItems(of(item), new Metadata(), { deadline: 1 });`);
  for (const version of [5, 7]) t.strictSame(project.tsc({ version, types: ["node"], skipLibCheck: true }), []);
});

t.test("without rxjs, the declarations compile and are not any", async (t) => {
  const project = await projectWith(`
    import type { NestClient } from "strictproto/grpc";
    import type { Item, Shelf } from "./gen/shelf.pb.js";
    declare const client: NestClient<typeof Shelf>;
    declare const item: Item;
    void client.putItem(item).forEach((reply) => reply.stock);
    // @ts-expect-error: only rxjs has it
    client.putItem(item).pipe();`);
  // Outside the scratch folder, where every dev dependency resolves.
  const alone = mkdtempSync(join(tmpdir(), "strictproto-no-rxjs-"));
  t.teardown(() => rmSync(alone, { recursive: true }));
  cpSync(project.dir, alone, { recursive: true });
  project.dir = alone;
  for (const path of ["package.json", "dist"]) {
    cpSync(join(root, path), project.path("node_modules/strictproto", path), { recursive: true });
  }
  for (const name of ["@grpc/grpc-js", "@types/node"]) {
    mkdirSync(project.path("node_modules", name, ".."));
    symlinkSync(dependency(name), project.path("node_modules", name));
  }
  for (const version of [5, 7]) t.strictSame(project.tsc({ version, types: ["node"] }), []);
});
