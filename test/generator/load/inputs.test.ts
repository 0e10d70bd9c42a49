import { readFileSync, symlinkSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { generate, loadDescriptors } from "strictproto";
import t from "tap";
import { bytes, Project, protocPath } from "../../support/project.ts";

const project = new Project({
  "proto/shop/a.proto":
    'syntax = "proto3"; import "shop/b.proto"; import "v.proto";\n// About A.\nmessage A { B b = 1; V v = 2; }',
  "proto/shop/b.proto":
    'syntax = "proto3"; import "google/protobuf/any.proto"; message B { google.protobuf.Any any = 1; }',
  "vendor/v.proto": 'syntax = "proto3"; message V {}',
  "vendor/unused.proto": 'syntax = "proto3";',
});
symlinkSync(project.path("proto"), project.path("proto/shop/loop"));

async function outputOf(input, include = []) {
  const paths = (names) => names.map((name) => project.path(name));
  const { files } = await generate(await loadDescriptors({ input: paths(input), include: paths(include) }));
  return Object.fromEntries(files.map(({ path, text }) => [path, text]));
}

t.test("folders, files and descriptor sets give the same output", async (t) => {
  const expected = await outputOf(["proto"], ["vendor"]);
  t.strictSame(
    Object.keys(expected),
    ["shop/a.pb.ts", "shop/b.pb.ts", "v.pb.ts"],
    "with imports, but not the well-known ones",
  );
  t.strictSame(await outputOf(["proto/shop/a.proto"], ["proto", "vendor"]), expected, "a file");
  t.strictSame(
    await outputOf(["proto/shop"], ["proto", "vendor"]),
    expected,
    "a folder within the root of its imports",
  );

  const compile = (...flags) =>
    project.node([protocPath, "-Iproto", "-Ivendor", "--include_source_info", ...flags, "shop/a.proto"]);
  compile("--include_imports", "-owhole.desc");
  compile("-oalone");
  t.strictSame(await outputOf(["whole.desc"]), expected, "a set");
  t.strictSame(await outputOf(["whole.desc", "alone"]), expected, "sets that overlap");
  t.strictSame(await outputOf(["alone"], ["proto", "vendor"]), expected, "a set whose imports are on disk");
  await t.rejects(outputOf(["alone"]), { name: "InputError", message: /the import "shop\/b.proto" was not found/ });
  project.write({ "whole.gz": gzipSync(readFileSync(project.path("whole.desc"))) });
  t.strictSame(await outputOf(["whole.gz"]), expected, "a compressed set");
  t.strictSame(await outputOf(["proto/shop", "proto"], ["vendor"]), expected, "a folder, and then the one around it");
});

t.test("two versions of a file are refused, since one would be passed over", async (t) => {
  project.write({ "newer/v.proto": 'syntax = "proto3"; message V { int32 added = 1; }' });
  project.node([protocPath, "-Inewer", "-onewer.desc", "v.proto"]);
  await t.rejects(outputOf(["whole.desc", "newer.desc"]), {
    message: /^v\.proto: .* another set hold different versions/,
  });
  await t.rejects(outputOf(["newer.desc"], ["vendor"]), { message: /vendor\/v\.proto hold different versions/ });
});

t.test("a set that is damaged inside is named", async (t) => {
  project.write({ "damaged.desc": bytes("0a07 0a0161 22020a05") });
  await t.rejects(outputOf(["damaged.desc"]), { message: /damaged\.desc: this descriptor set is damaged/ });
});

t.test("a well-known file that is named is generated", async (t) => {
  const { files } = await generate(
    await loadDescriptors({ input: "google/protobuf/struct.proto", include: "node_modules/protoc/include" }),
  );
  t.strictSame(
    files.map(({ path }) => path),
    ["google/protobuf/struct.pb.ts"],
  );
  t.notMatch(files[0].text, "strictproto/wkt");
});
