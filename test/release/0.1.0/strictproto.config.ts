import { type Customizer, defineConfig } from "strictproto";

const fieldNames: Customizer = {
  name: "field-names",
  message(message, out) {
    if (message.fullName !== "shop.v1.Customer") return;
    const names = out.file(".names.ts");
    names.print("export const names: (keyof ", names.ref(message), ")[] = ['email', 'avatar'];");
    names.print("export const count = ", message.fields.length, ";");
    // JSON has no comments, so this file is listed in the manifest.
    out.file(".names.json").print(JSON.stringify(message.fields.map((field) => field.number)));
  },
};

export default defineConfig({
  input: "proto",
  protoc: { args: ["--descriptor_set_in=validate.binpb"] },
  out: "gen",
  zod: true,
  index: true,
  // Only its options are used, so nothing imports this module.
  extern: { ".buf.validate": "@acme/validate" },
  customize: [fieldNames],
  rules: [
    { match: "Converted.id", convert: { from: "./src/ids.js", name: "orderId" } },
    { match: "Converted.as_string", int64: "string" },
    { match: "Converted.as_numbers", int64: "number" },
    { match: "Converted.view", bytes: "view" },
    { match: "Converted.sorted", maps: "sorted" },
    { match: "Converted.by_number", maps: "record" },
    { match: "Converted.by_flag", maps: "record" },
    { match: "Converted", type: "Timestamp", convert: "date" },
    { match: "Converted.object", convert: "json" },
    { match: "Converted.value", convert: "json" },
    { match: "Converted.list", convert: "json" },
    { match: "Converted.unwrapped", convert: "unwrap" },
    { match: "Converted.omitted", omittable: true },
    { match: "Stripped", unknownFields: "strip", typeUrlDomain: "example.com", tags: ["@beta"] },
    { match: "Closed", unknownFields: "reject" },
    { match: "Closed.needed", required: true },
    { match: ".legacy", enumPrefix: "keep", comments: false },
  ],
});
