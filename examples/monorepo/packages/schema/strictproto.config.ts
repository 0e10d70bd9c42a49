import { defineConfig } from "strictproto";

export default defineConfig({
  input: "proto",
  out: "src/gen",
  index: true,
  // Everything here is built and deployed together, so a field that one side does not know is a bug.
  unknownFields: "reject",
  required: true,
});
