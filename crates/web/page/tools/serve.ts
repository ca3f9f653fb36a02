/** `serve FOLDER PORT` */
import { serve } from "./server.js";

const [folder = ".", port = "0"] = process.argv.slice(2);
try {
  const { origin } = await serve(folder, Number(port));
  console.log(`Serving at ${origin}/ until Ctrl+C.`);
} catch (error) {
  console.error(`cannot serve on port ${port}: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
