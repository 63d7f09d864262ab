import { readSettings } from "../../app/settings.js";
import { runPreview } from "../../preview/run-preview.js";

export const run = (): Promise<void> => runPreview(readSettings());
