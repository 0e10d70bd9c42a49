import t from "tap";
import { clients, connectEnds, servers } from "../runtime/grpc/uploads.ts";

const pairs = [
  ["ours", "ours"],
  ["plain", "ours"],
  ["ours", "plain"],
  ["ours", "plainWithEvents"],
];

for (const [client, server] of pairs) {
  for (const kind of ["gather", "chat"]) {
    t.test(`${kind}, from the client "${client}" to the server "${server}"`, async (t) => {
      const upload = await connectEnds(t, clients[client], servers[server]);
      t.strictSame(await upload(kind, "cancel", 500), { whole: 0, cut: 500 }, "cancelled, one at a time");
      t.strictSame(await upload(kind, "cancel", 500, 50), { whole: 0, cut: 500 }, "cancelled, many at a time");
      t.strictSame(await upload(kind, "throw", 100), { whole: 0, cut: 100 }, "the source throws");
      t.strictSame(await upload(kind, "deadline", 50, 50), { whole: 0, cut: 50 }, "the deadline passes");
      t.strictSame(await upload(kind, "oversize", 3), { whole: 0, cut: 3 }, "a message is too large");
      t.strictSame(await upload(kind, "finish", 100, 50), { whole: 100, cut: 0 }, "whole uploads still are");
    });
  }
}
