import { defineConfig } from "strictproto";

export default defineConfig({ bytes: "view" });
