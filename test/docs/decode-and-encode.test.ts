import t from "tap";
import { runPage } from "../support/docs.ts";

// `test/interop/inspect/kafka.test.ts` runs this block, against a mock cluster.
runPage(t, "docs/decode-and-encode.md").block("kafka");
