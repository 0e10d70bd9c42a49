import { defineConfig } from "strictproto";
import { licence } from "./licence.js";
import { personalData } from "./personal-data.js";
import { twin } from "./twin.js";

export default defineConfig({
  input: "proto",
  out: "gen",
  customize: [twin, personalData, licence],
});
