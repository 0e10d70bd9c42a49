// Puts a licence above every TypeScript file of the output.
import type { Customizer } from "strictproto";

export const licence: Customizer = {
  name: "licence",
  transform: ({ path, text }) => (path.endsWith(".ts") ? `// SPDX-License-Identifier: Apache-2.0\n${text}` : undefined),
};
