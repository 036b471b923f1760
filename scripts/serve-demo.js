// Builds the playground and serves it on this machine alone: on PORT, or on the first free port from 8000.
import { context } from "esbuild";
import "./build-site.js";

const server = await context({});
const { port } = await server.serve({
  servedir: "site",
  host: "localhost",
  ...(process.env.PORT && { port: Number(process.env.PORT) }),
});
console.log(`The playground is at http://localhost:${port}/  (Ctrl+C stops it)`);
