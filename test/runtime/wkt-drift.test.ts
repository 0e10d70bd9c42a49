import t from "tap";
import { planOutput } from "../../dist/generator/output/plan.js";
import { generateWellKnownTypes, out } from "../../scripts/wkt.js";

t.test("strictproto/wkt is what the generator writes today (else: npm run wkt)", async (t) => {
  const files = await generateWellKnownTypes();
  t.ok(files.some(({ path }) => path === "google/protobuf/descriptor.pb.ts"));
  const { write, remove } = planOutput(out, files);
  t.strictSame({ write: write.map(({ path }) => path), remove }, { write: [], remove: [] });
});
