export { importSource } from "../../scripts/source.js";
