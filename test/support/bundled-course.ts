import { BUNDLED_CONTENT, loadFolders } from "../../src/course/load.js";

/** Parsing it takes seconds, so the tests share it. */
export const { course: bundledCourse } = loadFolders([BUNDLED_CONTENT]);
