export { applyOutput as conclude } from "./apply-output.js";
