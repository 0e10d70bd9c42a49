export * from "./types.pb.js";
