import t from "tap";
import { testBehaviour } from "../rpc/behaviour.ts";
import { dial, listen } from "./loopback.ts";

testBehaviour(t, async (t, implementation, options) => dial(t, (await listen(t, implementation, options)).port));
