#!/usr/bin/env node
import { buffer } from "node:stream/consumers";
import { respond } from "./plugin/protocol.js";

if (process.stdin.isTTY || process.argv.length > 2) {
  process.stderr.write(
    "protoc-gen-strictproto is a plugin: protoc and buf run it, as in `protoc --strictproto_out=DIR a.proto`.\n" +
      "To generate without them, run `strictproto generate`.\n",
  );
  process.exitCode = 2;
} else {
  const { stdout } = process;
  const write = stdout.write.bind(stdout);
  // Standard output carries the response, so what a config or customizer logs goes to standard error.
  stdout.write = process.stderr.write.bind(process.stderr);
  write(await respond(await buffer(process.stdin)));
}
