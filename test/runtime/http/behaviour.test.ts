// The other pairs of client and server are in test/interop/http/behaviour.test.ts.
import { connectTransport } from "strictproto/http";
import t from "tap";
import { testHttpBehaviour } from "./behaviour.ts";
import { serveHttp1 } from "./loopback.ts";

testHttpBehaviour(t, async (t, handler) => connectTransport((await serveHttp1(t, handler)).url));
