// The codec on engines whose TextEncoder and TextDecoder are missing or partial, as jsdom's and Hermes's are.
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import t from "tap";
import { bytes, hex, Project, root } from "../../support/project.ts";
import { blank, wireTypes } from "../../support/wire.ts";

const project = new Project();
await project.generate({ input: join(root, "proto/test/wire") });
const contents = `
  export { Tree } from "./gen/proto3.pb.ts";
  export { Holder } from "./gen/proto2.pb.ts";
  export { fromJsonString, fromText, toJsonString, toText } from "strictproto/runtime";`;
const stdin = { contents, resolveDir: project.dir };
const bundle = (platform) =>
  buildSync({ stdin, platform, bundle: true, format: "iife", globalName: "api", write: false });

/** Takes the options that are listed, and ignores the others. */
const decoderWith = (...known) =>
  class extends TextDecoder {
    constructor(label, options) {
      super(label, Object.fromEntries(known.map((key) => [key, options?.[key]])));
    }
  };
class RefusingDecoder {
  constructor(_label, options) {
    if (options?.fatal) throw new Error("the option fatal is not supported");
  }
}
class EncodeOnly {
  encode = (text) => new TextEncoder().encode(text);
}

const ENGINES = {
  whole: { TextEncoder, TextDecoder },
  "without either": {},
  "without fatal or encodeInto": { TextEncoder: EncodeOnly, TextDecoder: decoderWith("ignoreBOM") },
  "without ignoreBOM": { TextEncoder, TextDecoder: decoderWith("fatal") },
  "that refuses fatal": { TextEncoder, TextDecoder: RefusingDecoder },
};

const TEXTS = ["a", "%41 +/", "é\0ÿ", "\ufeffstart", "\ufffd", "語🚀\u{10ffff}", "x".repeat(200), "я".repeat(20_000)];
// Stray and missing continuations, overlong forms, a surrogate, and a code point past the last.
const INVALID = [
  "80",
  "c3",
  "c328",
  "c0af",
  "e08080",
  "e282",
  "eda080",
  "f08080af",
  "f09f9a41",
  "f4908080",
  "ff",
  "efbbbfff",
];

const field = (tag, body) => {
  const length = body.length < 128 ? [body.length] : [body.length | 128, (body.length >> 7) | 128, body.length >> 14];
  return Uint8Array.from([tag, ...length, ...body]);
};
const codeOf = (call) => {
  try {
    return call();
  } catch (error) {
    return error.code;
  }
};

for (const platform of ["browser", "neutral"]) {
  const script = `${bundle(platform).outputFiles[0].text}; api`;
  for (const [name, globals] of Object.entries(ENGINES)) {
    // Every array that goes in is from another realm, as under Jest.
    t.test(`a ${platform} bundle on an engine ${name}`, async (t) => {
      const { Tree, Holder, ...api } = runInNewContext(script, { ...globals });
      const wrong = TEXTS.filter((text) => {
        const message = Tree.decode(field(0x3a, Buffer.from(text)));
        const encoded = Buffer.from(Tree.encode(message));
        const viaJson = api.fromJsonString(Tree, api.toJsonString(Tree, message));
        const viaText = api.fromText(Tree, api.toText(Tree, message));
        const copies = [message, viaJson, viaText, Tree.decode(encoded)];
        return copies.some((copy) => copy.text !== text) || !encoded.includes(Buffer.from(text));
      });
      t.strictSame(wrong, []);
      const inputs = INVALID.flatMap((input) => [bytes(input), bytes(`${"61".repeat(40)}${input}`)]);
      t.strictSame(
        inputs.map((input) => codeOf(() => Tree.decode(field(0x3a, input)))),
        inputs.map(() => "utf8"),
      );
      t.strictSame(
        inputs.map((input) => Holder.decode(field(0x52, input)).text),
        inputs.map((input) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(input)),
        "without validation, as TextDecoder",
      );
      const lone = ["\ud800", `${"x".repeat(40)}\udc00`].map((text) =>
        codeOf(() => Tree.encode(blank(Tree, { text }))),
      );
      t.strictSame(lone, ["utf8", "utf8"]);
      t.equal(hex(Tree.encode(blank(Tree, { data: Uint8Array.of(7) }))), "420107");
    });
  }

  t.test(`a ${platform} bundle writes lengths of one to four bytes`, async (t) => {
    const { Tree } = runInNewContext(script, ENGINES.whole);
    for (const length of [123, 126, 127, 128, 16380, 16383, 16384, 2 ** 21]) {
      const leaf = blank(Tree, { text: "a".repeat(length), data: new Uint8Array(length).fill(1) });
      const { child, weight } = Tree.decode(Tree.encode(blank(Tree, { child: leaf, weight: 3 })));
      t.ok(child.text === leaf.text && Buffer.compare(child.data, leaf.data) === 0 && weight === 3, `${length}`);
    }
  });
}

t.test("the cache of strings never confuses two of them", async (t) => {
  const { Lists } = await wireTypes();
  // Near twins of every length, with NULs at the end, more than the cache holds, and more than its window.
  const string = Array.from({ length: 52 }, (_, length) => {
    const base = "k".repeat(length);
    const twins = [...base].map(
      (_, index) => `${base.slice(0, index)}${index % 7 ? "j" : "é"}${base.slice(index + 1)}`,
    );
    return [base, `${base}\0`, "\0".repeat(length), ...twins].flatMap((text) => [text, text, text]);
  }).flat();
  const input = Lists.encode(blank(Lists, { string }));
  t.ok([1, 2].every(() => Lists.decode(input).string.every((text, index) => text === string[index])));
  const reused = bytes("72026162");
  for (let round = 0; round < 3; round++) Lists.decode(reused);
  reused[3] = 0x63;
  t.strictSame(Lists.decode(reused).string, ["ac"], "a buffer that was filled again");
});
