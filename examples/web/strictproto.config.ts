import { defineConfig } from "strictproto";

export default defineConfig({ input: "proto", out: "gen" });
