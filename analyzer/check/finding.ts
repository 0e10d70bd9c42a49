export type { CheckRule, Finding } from "./findings/finding.js";
