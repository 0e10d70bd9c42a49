import t from "tap";
import { runPage } from "../support/docs.ts";

runPage(t, "docs/decode-and-encode.md");
// `test/interop/inspector/kafka.test.ts` runs this block, against a mock cluster.
runPage(t, "docs/kafka.md").block("kafka");
