// Builds the panel into the one file that the integration serves.
import { build } from "esbuild";

const LICENCES = `/*! Fieldlink's panel, built from frontend/. Do not edit it.
 * With Lit (BSD-3-Clause, Google LLC), uPlot (MIT, Leon Sorokin)
 * and Material Design Icons (Apache-2.0, Pictogrammers). */`;

await build({
  entryPoints: ["src/panel.ts"],
  outfile: process.argv[2] ?? "../custom_components/fieldlink/panel/panel.js",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  charset: "utf8",
  loader: { ".css": "text" },
  banner: { js: LICENCES },
  logLevel: "warning",
});
