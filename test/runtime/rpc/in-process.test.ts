import { createHandler } from "strictproto/runtime";
import t from "tap";
import { testBehaviour } from "./behaviour.ts";
import { Probe } from "./probe.ts";

testBehaviour(t, (_, implementation, options) => createHandler(Probe, implementation, options));
